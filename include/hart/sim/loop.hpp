#pragma once

#include <hart/link/timing.hpp>
#include <hart/sim/fault.hpp>
#include <hart/sim/instrument.hpp>
#include <hart/transport/byte_stream.hpp>

#include <concepts>
#include <memory>
#include <utility>

namespace hart::sim {

/// One transmission as it was sent. Its view lasts only for the call of the hook.
struct wire_frame {
  time_point start{};  ///< Of its first bit.
  time_point end{};    ///< Of its last bit.
  byte_view content;   ///< With its preambles, and with any password.
  bool collided = false;
};

/// A master that the loop runs by itself, as a handheld or a control system would.
struct polling_master {
  master_role role = master_role::secondary;
  address destination = polling_address{0};
  hart::request request{.effect = effect::read};
  duration pause{};  ///< After each exchange. With none it takes every turn.
};

/// A pair of wires at 1200 bit/s, shared by any number of masters and instruments. Each character
/// arrives when its last bit has passed; where transmissions overlap, the characters are garbled.
/// It is used on its scheduler only, which must outlive it and its ports.
class loop {
 public:
  /// `reply_delay` is how long a device takes from the end of a request to the start of its reply.
  explicit loop(scheduler& clock, duration reply_delay = timing::hold);
  loop(loop&&) noexcept;
  loop& operator=(loop&&) noexcept;
  ~loop();

  /// Connects an instrument. One that bursts starts at once; one that is put into burst mode
  /// other than through the loop starts after the next frame.
  instrument& add(std::unique_ptr<instrument> device);

  /// Makes an instrument from `arguments`, and connects it.
  template <std::derived_from<instrument> Instrument, class... Arguments>
  Instrument& add(Arguments&&... arguments) {
    return static_cast<Instrument&>(
        add(std::make_unique<Instrument>(std::forward<Arguments>(arguments)...)));
  }

  /// A modem for one master. It keeps the wire and the instruments alive.
  [[nodiscard]] std::unique_ptr<byte_stream> make_port();

  /// Opens `line`, and is a modem for the master at its other end. Bytes are on the wire from
  /// their arrival, for their wire time; beyond 4096 in one run they are dropped.
  /// Errors: throws those of `open`. If the line is lost, that error is thrown from the scheduler.
  void serve(std::unique_ptr<byte_stream> line);

  /// Connects a master that polls for as long as the loop lasts.
  /// Errors: throws `errc::value_too_large` if its request fits no frame.
  void add_master(polling_master settings);

  /// Plans a fault. Each counts requests by itself, so several can strike the same one.
  void inject(fault planned);

  /// Calls `hook` at the end of each transmission, in place of any earlier hook. It must not call
  /// `watch`, nor destroy the loop.
  void watch(std::function<void(const wire_frame&)> hook);

  /// How many transmissions so far have overlapped another.
  [[nodiscard]] std::uint64_t collisions() const noexcept;

  /// The scheduler that it was made with.
  [[nodiscard]] scheduler& clock() const noexcept;

 private:
  struct parts;

  std::unique_ptr<parts> parts_;
};

/// Its times in seconds, and what the frame is. The data is left out.
std::string to_string(const wire_frame& frame);

/// Its role, command, destination and pause, in words.
std::string to_string(const polling_master& settings);

}  // namespace hart::sim

template <>
struct fmt::formatter<hart::sim::wire_frame>
    : hart::detail::to_string_formatter<hart::sim::wire_frame> {};

template <>
struct fmt::formatter<hart::sim::polling_master>
    : hart::detail::to_string_formatter<hart::sim::polling_master> {};

#pragma once

#include <hart/sim/loop.hpp>

#include <list>
#include <optional>
#include <vector>

namespace hart::sim::detail {

/// A character as it is heard.
struct character {
  std::uint8_t value = 0;
  bool bad_parity = false;
};

/// Characters that go out under one carrier.
struct transmission {
  bytes content;
  std::optional<std::size_t> bad_parity_at{};
  std::size_t pause_before = 0;  ///< The index of the character that `pause` holds back.
  duration pause{};
};

class tap;

/// The physical layer. Every moment is worked out from the start of its transmission, so a timer
/// that fires late delays one character and not those after it.
class wire : public std::enable_shared_from_this<wire> {
 public:
  explicit wire(scheduler& clock);

  /// `start` is now, or a moment just past.
  void send(tap& sender, transmission sent, time_point start);

  /// Sends `more` straight after what `sender` is still sending, or else now.
  void stream(tap& sender, byte_view more);

  /// Whether a modem would have detected a carrier by then.
  [[nodiscard]] bool carrier_at(time_point moment) const noexcept;

  [[nodiscard]] bool is_sending(const tap* sender) const noexcept;

  void watch(std::function<void(const wire_frame&)> hook) { hook_ = std::move(hook); }
  [[nodiscard]] std::uint64_t collisions() const noexcept { return collisions_; }
  [[nodiscard]] scheduler& clock() const noexcept { return clock_; }

 private:
  friend tap;

  struct under_way {
    tap* sender;  ///< Null once it has gone.
    transmission sent;
    time_point start;
    time_point next_ends{};
    std::size_t next = 0;
    time_point overlapped_until = time_point::min();
    bool collided = false;
  };

  using position = std::list<under_way>::iterator;

  static time_point end_of_next(const under_way& each) noexcept;
  position first_due() noexcept;
  void arm();
  void pass_character();
  character take_character(under_way& from) noexcept;
  void finish(position ended);

  scheduler& clock_;
  std::unique_ptr<timer> timer_;
  std::list<under_way> under_way_;
  std::vector<tap*> taps_;  ///< A tap that has gone leaves a null, since it may go in mid-call.
  std::function<void(const wire_frame&)> hook_;
  std::uint64_t collisions_ = 0;
};

/// Something that is connected to a wire for as long as it exists. It is deaf while it sends.
class tap {
 public:
  explicit tap(std::shared_ptr<wire> connected_to);
  tap(const tap&) = delete;
  tap& operator=(const tap&) = delete;
  virtual ~tap();

  /// `sender` is null if it has gone.
  virtual void on_character(character heard, tap* sender, time_point end) = 0;

  /// Its own transmission has ended.
  virtual void on_transmitted() {}

  /// Anybody's transmission has ended, after its last character was heard.
  virtual void on_carrier_off(time_point /*moment*/) {}

  /// Its modem hands back what it sent.
  virtual void on_echo(byte_view /*sent*/) {}

 protected:
  [[nodiscard]] wire& line() const noexcept { return *wire_; }

 private:
  std::shared_ptr<wire> wire_;
};

}  // namespace hart::sim::detail

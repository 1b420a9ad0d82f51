#pragma once

#include <hart/sim/generic_options.hpp>
#include <hart/sim/instrument.hpp>

#include <deque>
#include <functional>
#include <memory>

namespace hart::sim {
namespace detail {
struct device_state;
}  // namespace detail

/// What stands between a request and its handler. Each level includes those before it.
enum class guard : std::uint8_t {
  none,
  lock,              ///< Answers 16 while command 71 keeps this master out.
  write_protection,  ///< Answers 7 while the device is write-protected.
  configuration,     ///< Success also marks the configuration as changed.
};

/// How a simulated device treats a command before its handler runs.
struct handling {
  /// The default follows the command's effect: `none` for a read, `configuration` for a write, and
  /// `write_protection` for an action.
  std::optional<sim::guard> guard;

  /// Whether a request outside the limits of its description answers 3 (too large), 4 (too small)
  /// or 2 (invalid). One that is too short always answers 5.
  bool check_limits = true;

  /// Request bytes beyond this many are ignored, as by a device that predates them.
  std::size_t known_bytes = 255;
};

/// A HART 5, 6 or 7 transmitter that answers the universal and common-practice commands of its
/// revision, keeps what is written to it, and can burst. Derive from it to simulate an instrument:
///
///     on<write_level>([this](const write_level& asked) {
///       if (asked.level > full_scale_) refuse(3);
///       level_ = asked.level;
///       return asked;
///     });
class generic_device : public instrument {
 public:
  /// A device that is set up as `options` says.
  /// Errors: throws `errc::invalid_value` or as `encode` if no device could be set up like this.
  explicit generic_device(generic_options options = {});
  generic_device(const generic_device&) = delete;
  generic_device& operator=(const generic_device&) = delete;
  ~generic_device() override;

  [[nodiscard]] polling_address poll_address() const override;
  void set_poll_address(polling_address address) override;
  [[nodiscard]] unique_id long_address() const override;
  [[nodiscard]] unsigned reply_preambles() const override;
  std::optional<reply> answer(const received_request& request, time_point now) override;
  [[nodiscard]] bool bursting() const override;
  std::optional<reply> next_burst(bool primary_master, time_point now) override;

  /// The set-up as it stands now, with all that masters have written. A change made through it
  /// takes effect at once, unchecked, and does not mark the configuration as changed.
  [[nodiscard]] generic_options& settings();

  /// The same, to read.
  [[nodiscard]] const generic_options& settings() const;

  /// Applies a process value, in the variable's present unit.
  /// Errors: throws `errc::invalid_value` if there is no such variable, as does `variable`.
  void set_variable(std::uint8_t code, float value);

  /// What the device reports for a variable: after damping, zero trim and command 79.
  [[nodiscard]] float variable(std::uint8_t code) const;

  /// Sets the bytes of command 48, and with byte 6 the extended device status.
  void set_additional_status(bytes status);

  /// Sets or clears "device malfunction" in the status byte.
  void set_malfunction(bool failed);

  /// Makes the device answer command 73, as a button on it would, or stop doing so.
  void arm_for_finding(bool armed);

  /// Ends all that is volatile, as command 42 does, and flags a cold start to both masters.
  void power_cycle();

  /// The current in mA that the device believes it drives.
  [[nodiscard]] float loop_current() const;

  /// What a meter in the loop reads, in mA: that current, with the errors that trims remove.
  [[nodiscard]] float meter_reading() const;

  /// The current that command 40 has fixed, if any.
  [[nodiscard]] std::optional<float> fixed_current() const;

  /// Whether command 72 has it squawking, as of the last request or burst.
  [[nodiscard]] bool squawking() const;

  /// The latest 10 000 requests that were carried out, oldest first; no refused one is among them.
  [[nodiscard]] const std::deque<request>& carried_out() const;

 protected:
  /// Adds or replaces the handler of a command. It takes the request, or nothing, and returns the
  /// reply; for a command without reply data it may return nothing.
  template <command Command, class Handler>
  void on(Handler handler, const handling& how = {});

  /// The same for data that has no description.
  void on_raw(std::uint16_t number, hart::effect effect, std::function<bytes(byte_view)> handler,
              const handling& how = {});

  /// For a handler: ends it, and answers with this error code and no data.
  [[noreturn]] static void refuse(std::uint8_t code);

  /// For a handler: its reply goes out with this code, usually a warning, instead of 0.
  void warn(std::uint8_t code);

  /// For a handler: ends it without any reply.
  [[noreturn]] static void stay_silent();

  /// Ignores all requests and sends no burst for this long. A reply in the making still goes out.
  void fall_silent_for(duration pause);

  /// The moment of the present request or burst.
  [[nodiscard]] time_point now() const;

  /// The device's own clock, which starts at 1900-01-01 and runs with `now`.
  [[nodiscard]] date_time device_time() const;

  /// Sets that clock, as of `now`, and notes `time` as when it was last set.
  void set_device_time(const date_time& time);

  /// Flags a change to both masters and counts it. `guard::configuration` does this by itself.
  void mark_configuration_changed();

  /// Lets the current follow the process again, as when a time limit passes.
  void release_fixed_current();

  /// Called before each request and each turn to burst, so that timers can lapse.
  virtual void advance_to(time_point /*now*/) {}

  /// Called by `power_cycle`, to end an instrument's own volatile state.
  virtual void restarted() {}

  /// The bytes of command 48. "More status available" and the extended status follow from them.
  [[nodiscard]] virtual bytes additional_status() const;

  /// The status byte to send, given the one that a generic device would.
  [[nodiscard]] virtual flags<device_status> status_byte(flags<device_status> generic) const {
    return generic;
  }

  /// The loop current in mA while it is neither fixed nor parked.
  [[nodiscard]] virtual float process_current() const;

 private:
  void add_universal_commands();
  void add_primary_variable_commands();
  void add_device_variable_commands();
  void add_management_commands();
  void add_burst_commands();

  bool wake(time_point now);

  template <command Command>
  Command accept(byte_view data, bool check_limits) const;
  static void refuse_if_unfit(const std::function<void()>& decode_and_check);

  friend detail::device_state;
  std::unique_ptr<detail::device_state> state_;
};

template <command Command>
Command generic_device::accept(byte_view data, bool check_limits) const {
  Command asked{};
  if constexpr (described<Command>) {
    refuse_if_unfit([&] {
      asked = decode<Command>(data, settings().hart_revision);
      if (check_limits) encode(asked, settings().hart_revision);
    });
  }
  return asked;
}

template <command Command, class Handler>
void generic_device::on(Handler handler, const handling& how) {
  auto typed = [this, handler = std::move(handler), check = how.check_limits](byte_view data) {
    [[maybe_unused]] const auto asked = accept<Command>(data, check);
    const auto run = [&] {
      if constexpr (std::is_invocable_v<const Handler&>) {
        return handler();
      } else {
        return handler(asked);
      }
    };
    if constexpr (std::is_void_v<decltype(run())>) {
      static_assert(std::is_same_v<typename Command::reply, no_fields>, "return the reply");
      run();
      return bytes{};
    } else {
      return encode_reply<typename Command::reply>(run(), settings().hart_revision);
    }
  };
  on_raw(Command::info.number, Command::info.effect, std::move(typed), how);
}

}  // namespace hart::sim

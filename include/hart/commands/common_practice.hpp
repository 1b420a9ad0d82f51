#pragma once

#include <hart/commands/burst.hpp>
#include <hart/commands/device_variables.hpp>
#include <hart/commands/identity.hpp>
#include <hart/commands/primary_variable.hpp>

// Every common-practice command is optional: a device that lacks one answers 64. Those that
// concern the device as a whole are here, and the rest in the headers above.

namespace hart {

/// Who may change a device's settings, and for how long.
enum class lock_mode : std::uint8_t {
  unlock,
  temporary,  ///< Only this master, until a reset or a loss of power.
  permanent,  ///< Only this master.
  all,        ///< No master.
};
BOOST_DESCRIBE_ENUM(lock_mode, unlock, temporary, permanent, all)

/// The state of that lock.
enum class lock_flag : std::uint8_t {
  locked = 0x01,
  permanent = 0x02,
  by_primary_master = 0x04,
  configuration_locked = 0x08,
  by_gateway = 0x10,
};
BOOST_DESCRIBE_ENUM(lock_flag, locked, permanent, by_primary_master, configuration_locked,
                    by_gateway)

/// How a device shows itself to someone standing near it.
enum class squawk_mode : std::uint8_t { off, on, once };
BOOST_DESCRIBE_ENUM(squawk_mode, off, on, once)

/// What command 89 does.
enum class clock_mode : std::uint8_t {
  read_receive_time,  ///< Only report when the request arrived, to measure the link's delay.
  set,
};
BOOST_DESCRIBE_ENUM(clock_mode, read_receive_time, set)

/// The state of a device's clock.
enum class clock_flag : std::uint8_t { non_volatile = 0x01, never_set = 0x02 };
BOOST_DESCRIBE_ENUM(clock_flag, non_volatile, never_set)

namespace detail {

inline constexpr std::array preamble_responses{set_to_nearest};
inline constexpr std::array lock_responses{response_text{10, "invalid lock mode"}};
inline constexpr std::array clock_responses{response_text{9, "invalid date"}};

}  // namespace detail

/// Command 41. The result shows in the status of later replies.
struct self_test {
  static constexpr command_info info{41, "self_test", effect::action, "Starts a self test"};
  using reply = no_fields;
};

/// Command 42. The device may be silent for a while afterwards.
struct reset_device {
  static constexpr command_info info{42, "reset_device", effect::action,
                                     "Restarts the device, as if its power had been cut"};
  using reply = no_fields;
};

/// Command 59.
struct write_reply_preambles {
  static constexpr command_info info{59, "write_reply_preambles", effect::write,
                                     "Sets how many preambles start each reply",
                                     detail::preamble_responses};
  std::uint8_t preambles = 5;

  void describe(fields& field) {
    field("preambles", preambles, {.min = field.revision() == 5 ? 2 : 5, .max = 20});
  }
  using reply = write_reply_preambles;
};

/// Command 71, from HART 6.
struct lock_device {
  static constexpr command_info info{71, "lock_device", effect::write,
                                     "Locks the settings against other masters, or unlocks them",
                                     detail::lock_responses};
  lock_mode mode = lock_mode::unlock;

  void describe(fields& field) { field("mode", mode); }
  using reply = lock_device;
};

/// Command 72, from HART 6.
struct squawk {
  static constexpr command_info info{72, "squawk", hart::effect::action,
                                     "Makes the device show itself, by light or sound"};
  std::optional<squawk_mode> mode;  ///< From HART 7; without it the device squawks once.

  void describe(fields& field) {
    field("mode", mode, {.summary = "from HART 7"});
    field.require(mode.value_or(squawk_mode::once) == squawk_mode::once || field.revision() != 6,
                  "a HART 6 device can only squawk once: leave mode out");
  }

  /// Switching it off is a write; anything else is an action.
  [[nodiscard]] hart::effect effect() const {
    return mode == squawk_mode::off ? hart::effect::write : hart::effect::action;
  }
  using reply = squawk;
};

/// Command 73, from HART 6. Only a device that someone has armed on the spot answers.
struct find_device {
  static constexpr command_info info{73, "find_device", effect::read,
                                     "Identifies the device that was armed to be found"};
  using reply = identity;
};

/// Command 76, from HART 6.
struct read_lock_state {
  static constexpr command_info info{76, "read_lock_state", effect::read,
                                     "Reads whether the settings are locked, and by whom"};

  struct reply {
    flags<lock_flag> state;

    void describe(fields& field) { field("state", state); }
  };
};

/// Command 89, from HART 7.
struct write_clock {
  static constexpr command_info info{89, "write_clock", hart::effect::write,
                                     "Sets the device's clock", detail::clock_responses};
  clock_mode mode = clock_mode::set;
  date_time time{};

  void describe(fields& field) {
    field("mode", mode);
    field("time", time);
    field.padding(2);
  }

  /// A write, or a read with `clock_mode::read_receive_time`.
  [[nodiscard]] hart::effect effect() const {
    return mode == clock_mode::read_receive_time ? hart::effect::read : hart::effect::write;
  }

  struct reply {
    clock_mode mode = clock_mode::set;
    date_time time{};

    void describe(fields& field) {
      field("mode", mode);
      field("time", time);
    }
  };
};

/// Command 90, from HART 7.
struct read_clock {
  static constexpr command_info info{90, "read_clock", effect::read, "Reads the device's clock"};

  struct reply {
    date_time time{};
    date_time last_set{};
    flags<clock_flag> state;

    void describe(fields& field) {
      field("time", time);
      field("last_set", last_set);
      field("state", state);
    }
  };
};

/// Command 95, from HART 7.
struct read_link_statistics {
  static constexpr command_info info{95, "read_link_statistics", effect::read,
                                     "Reads how many frames the device has received and sent"};

  /// Each count wraps at 65536.
  struct reply {
    std::uint16_t requests = 0;
    std::uint16_t replies = 0;
    std::uint16_t bursts = 0;

    void describe(fields& field) {
      field("requests", requests);
      field("replies", replies);
      field("bursts", bursts);
    }
  };
};

/// Command 106, from HART 6.
struct flush_delayed_responses {
  static constexpr command_info info{106, "flush_delayed_responses", effect::write,
                                     "Drops this master's pending delayed responses"};
  using reply = no_fields;
};

/// The common-practice commands in order of number, ready for a plugin's list.
std::vector<any_command> common_practice_commands();

}  // namespace hart

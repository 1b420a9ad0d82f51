#pragma once

#include <hart/commands/codes.hpp>
#include <hart/model/command.hpp>
#include <hart/model/unit.hpp>

// A HART 7 device has several burst messages, numbered from 0. A request that names none has the
// HART 5 and 6 form, which a HART 7 device takes to mean message 0.

namespace hart {

/// Where a burst message is published.
enum class burst_control : std::uint8_t { off, on, wireless, wired_and_wireless, hart_ip };
BOOST_DESCRIBE_ENUM(burst_control, off, on, wireless, wired_and_wireless, hart_ip)

/// When a burst message is sent at its period; otherwise it is sent at its longest period.
enum class burst_trigger : std::uint8_t {
  continuous,
  window,     ///< The value has moved by more than the level since it was last sent.
  rising,     ///< The value is above the level.
  falling,    ///< The value is below the level.
  on_change,  ///< Any part of the message has changed.
};
BOOST_DESCRIBE_ENUM(burst_trigger, continuous, window, rising, falling, on_change)

namespace detail {

inline constexpr response_text invalid_burst_message{9, "invalid burst message"};
inline constexpr std::array burst_message_responses{invalid_burst_message};
inline constexpr std::array burst_period_responses{
    response_text{8, "the periods were adjusted to ones that the device offers"},
    invalid_burst_message};
inline constexpr std::array burst_trigger_responses{
    response_text{8, "the trigger was adjusted"}, invalid_burst_message,
    response_text{11, "invalid classification"}, response_text{12, "invalid unit"},
    response_text{13, "invalid trigger mode"}};
inline constexpr std::array burst_content_responses{
    response_text{8, "the trigger does not suit the new content, and was reset"},
    invalid_burst_message};
inline constexpr std::array burst_control_responses{
    response_text{8, "the period was increased"},
    response_text{9, "invalid burst message, or not enough bandwidth"}};

}  // namespace detail

/// Command 103, from HART 7. The reply holds the periods that the device chose.
struct write_burst_period {
  static constexpr command_info info{103, "write_burst_period", effect::write,
                                     "Sets how often a burst message is sent",
                                     detail::burst_period_responses};
  std::uint8_t message = 0;
  ticks period{};
  ticks longest_period{};

  void describe(fields& field) {
    field("message", message);
    field("period", period, {.max = 3600, .summary = "while the trigger holds"});
    field("longest_period", longest_period, {.max = 3600, .summary = "while it does not"});
    field.require(period <= longest_period, "period must not exceed longest_period");
  }
  using reply = write_burst_period;
};

/// Command 104, from HART 7. The trigger watches the first value in the message.
struct write_burst_trigger {
  static constexpr command_info info{104, "write_burst_trigger", effect::write,
                                     "Sets when a burst message is sent",
                                     detail::burst_trigger_responses};
  std::uint8_t message = 0;
  burst_trigger trigger = burst_trigger::continuous;
  hart::classification classification{};
  hart::unit unit = unit::not_used;
  float level = no_value;

  void describe(fields& field);
  using reply = write_burst_trigger;
};

/// What HART 7 adds to the settings of a burst message.
struct burst_schedule {
  std::uint8_t message = 0;
  std::uint8_t message_count = 0;
  ticks period{};
  ticks longest_period{};
  burst_trigger trigger = burst_trigger::continuous;
  hart::classification classification{};
  hart::unit unit = unit::not_used;
  float level = no_value;

  void describe(fields& field);
};

/// The settings of one burst message. The length of the reply tells its three forms apart.
struct burst_settings {
  burst_control control = burst_control::off;
  std::uint16_t command = 0;
  list<std::uint8_t, 8> variables;                            ///< 250 marks an unused slot.
  std::optional<burst_schedule> schedule = burst_schedule{};  ///< Absent before HART 7.

  /// Some HART 7 devices keep to 8-bit command numbers: pass this on to `write_burst_command`.
  bool eight_bit = false;

  /// Where older forms have the command, the 16-bit form has 31, unless the request was empty.
  std::uint8_t command_byte = 31;

  void describe(fields& field);
};

/// Command 105, from HART 6.
struct read_burst_settings {
  static constexpr command_info info{105, "read_burst_settings", effect::read,
                                     "Reads the settings of a burst message",
                                     detail::burst_message_responses};
  std::optional<std::uint8_t> message;

  void describe(fields& field);
  using reply = burst_settings;
};

/// Command 107: the device variables of a burst command 9 or 33.
struct write_burst_variables {
  static constexpr command_info info{107, "write_burst_variables", effect::write,
                                     "Chooses the device variables of a burst message",
                                     detail::burst_content_responses};
  list<std::uint8_t, 8> variables;  ///< At most four unless `message` is given.
  std::optional<std::uint8_t> message;

  void describe(fields& field);
  using reply = write_burst_variables;
};

/// Command 108.
struct write_burst_command {
  static constexpr command_info info{108, "write_burst_command", effect::write,
                                     "Chooses the command whose reply is burst",
                                     detail::burst_content_responses};
  std::uint16_t command = 0;  ///< At most 255 unless `message` is given.
  std::optional<std::uint8_t> message;
  bool eight_bit = false;  ///< As `burst_settings::eight_bit`; matters only with `message`.

  void describe(fields& field);
  using reply = write_burst_command;
};

/// Command 109. A loop has room for one bursting device.
struct write_burst_mode {
  static constexpr command_info info{109, "write_burst_mode", effect::write,
                                     "Switches a burst message on or off",
                                     detail::burst_control_responses};
  burst_control control = burst_control::off;
  std::optional<std::uint8_t> message;

  void describe(fields& field);
  using reply = write_burst_mode;
};

}  // namespace hart

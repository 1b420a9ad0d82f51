#pragma once

#include <hart/commands/additional_status.hpp>
#include <hart/commands/identity.hpp>
#include <hart/model/unit.hpp>

namespace hart {
namespace detail {

inline constexpr response_text not_refreshed{8, "the value could not be refreshed"};
inline constexpr std::array reading_responses{not_refreshed};
inline constexpr std::array device_variables_responses{
    not_refreshed, response_text{30, "the reply was cut short"}};
inline constexpr std::array change_flag_responses{
    response_text{9, "the change counter does not match"}};

}  // namespace detail

/// Command 0.
struct read_unique_identifier {
  static constexpr command_info info{0, "read_unique_identifier", effect::read,
                                     "Reads the identity"};
  using reply = identity;
};

/// Command 1.
struct read_primary_variable {
  static constexpr command_info info{1, "read_primary_variable", effect::read,
                                     "Reads the primary variable", detail::reading_responses};
  using reply = quantity;
};

/// Command 2.
struct read_loop_current {
  static constexpr command_info info{2, "read_loop_current", effect::read,
                                     "Reads the loop current and percent of range",
                                     detail::reading_responses};

  struct reply {
    float loop_current{};
    float percent_of_range{};

    void describe(fields& field) {
      field("loop_current", loop_current, {.unit = "mA"});
      field("percent_of_range", percent_of_range, {.unit = "%"});
    }
  };
};

/// Command 3.
struct read_dynamic_variables {
  static constexpr command_info info{3, "read_dynamic_variables", effect::read,
                                     "Reads the loop current and up to four dynamic variables",
                                     detail::reading_responses};

  struct reply {
    float loop_current{};
    quantity pv{};
    std::optional<quantity> sv{};
    std::optional<quantity> tv{};
    std::optional<quantity> qv{};

    void describe(fields& field) {
      field("loop_current", loop_current, {.unit = "mA"});
      field("pv", pv);
      field("sv", sv);
      field("tv", tv);
      field("qv", qv);
    }
  };
};

/// Command 6.
struct write_polling_address {
  static constexpr command_info info{6, "write_polling_address", effect::action,
                                     "Sets the polling address and loop current mode"};

  std::uint8_t address = 0;                    ///< In HART 5, any but 0 parks the current at 4 mA.
  std::optional<bool> loop_current_enabled{};  ///< From HART 6.

  void describe(fields& field) {
    const bool hart_5 = field.revision() == 5;
    field("address", address, {.max = hart_5 ? 15 : 63});
    field("loop_current_enabled", loop_current_enabled);
    field.require(!hart_5 || !loop_current_enabled, "a HART 5 device has no loop current mode");
  }

  /// Points out values that park the loop current.
  [[nodiscard]] std::string consequence() const;
  using reply = write_polling_address;
};

/// Command 7.
struct read_loop_configuration {
  static constexpr command_info info{7, "read_loop_configuration", effect::read,
                                     "Reads the polling address and loop current mode"};

  struct reply {
    std::uint8_t address{};
    bool loop_current_enabled{};

    void describe(fields& field) {
      field("address", address);
      field("loop_current_enabled", loop_current_enabled);
    }
  };
};

/// Command 8.
struct read_classifications {
  static constexpr command_info info{8, "read_classifications", effect::read,
                                     "Reads what kind of quantity each dynamic variable is"};

  struct reply {
    classification pv{};
    classification sv{};
    classification tv{};
    classification qv{};

    void describe(fields& field) {
      field("pv", pv);
      field("sv", sv);
      field("tv", tv);
      field("qv", qv);
    }
  };
};

/// One device variable in the reply to command 9.
struct variable_slot {
  std::uint8_t code{};
  hart::classification classification{};
  hart::unit unit{};
  float value{};
  variable_status status{};

  void describe(fields& field) {
    field("code", code);
    field("classification", classification);
    field("unit", unit);
    field("value", value);
    field("status", status);
  }
};

/// Command 9.
struct read_device_variables {
  static constexpr command_info info{9, "read_device_variables", effect::read,
                                     "Reads device variables with their status",
                                     detail::device_variables_responses};

  list<std::uint8_t, 8> codes{};

  void describe(fields& field) {
    field("codes", codes, {.min_items = 1});
    field.require(field.revision() != 6 || codes.size() <= 4,
                  "a HART 6 device takes at most 4 codes");
  }

  struct reply {
    flags<hart::extended_status> extended_status{};
    list<variable_slot, 8> slots{};           ///< Perhaps fewer than were asked for.
    std::optional<time_of_day> time_stamp{};  ///< Of the first slot, from HART 7.

    void describe(fields& field) {
      field("extended_status", extended_status);
      field("slots", slots, {.min_items = 1});
      field("time_stamp", time_stamp);
    }
  };
};

/// Command 11.
struct identify_by_tag {
  static constexpr command_info info{11, "identify_by_tag", effect::read,
                                     "Finds the device with this tag"};

  text tag{};

  void describe(fields& field) {
    field("tag", tag, {.size = 6, .encoding = encoding::packed_ascii});
  }
  using reply = identity;
};

/// Command 17.
struct write_message {
  static constexpr command_info info{17, "write_message", effect::write, "Sets the message"};

  text message{};

  void describe(fields& field) {
    field("message", message, {.size = 24, .encoding = encoding::packed_ascii});
  }
  using reply = write_message;
};

/// Command 12.
struct read_message {
  static constexpr command_info info{12, "read_message", effect::read, "Reads the message"};
  using reply = write_message;
};

/// Command 18.
struct write_tag {
  static constexpr command_info info{18, "write_tag", effect::write,
                                     "Sets the tag, descriptor and date"};

  text tag{};
  text descriptor{};
  hart::date date{};

  void describe(fields& field) {
    field("tag", tag, {.size = 6, .encoding = encoding::packed_ascii});
    field("descriptor", descriptor, {.size = 12, .encoding = encoding::packed_ascii});
    field("date", date);
  }
  using reply = write_tag;
};

/// Command 13.
struct read_tag {
  static constexpr command_info info{13, "read_tag", effect::read,
                                     "Reads the tag, descriptor and date"};
  using reply = write_tag;
};

/// Command 14.
struct read_transducer_limits {
  static constexpr command_info info{14, "read_transducer_limits", effect::read,
                                     "Reads the limits of the primary variable's transducer"};

  struct reply {
    std::uint32_t serial_number{};
    hart::unit unit{};
    float upper_limit{};
    float lower_limit{};
    float minimum_span{};

    void describe(fields& field) {
      field("serial_number", serial_number, {.size = 3});
      field("unit", unit);
      field("upper_limit", upper_limit);
      field("lower_limit", lower_limit);
      field("minimum_span", minimum_span);
    }
  };
};

/// Command 15.
struct read_output_information {
  static constexpr command_info info{15, "read_output_information", effect::read,
                                     "Reads the range, damping and write protection"};

  struct reply {
    alarm_selection alarm{};
    hart::transfer_function transfer_function{};
    hart::unit unit{};
    float upper_range{};
    float lower_range{};
    float_seconds damping{};
    hart::write_protection write_protection{};
    std::uint8_t distributor{};
    std::optional<bool> channel_is_input{};  ///< From HART 6, though some devices omit it.

    void describe(fields& field) {
      field("alarm", alarm);
      field("transfer_function", transfer_function);
      field("unit", unit);
      field("upper_range", upper_range);
      field("lower_range", lower_range);
      field("damping", damping);
      field("write_protection", write_protection);
      field("distributor", distributor);
      field("channel_is_input", channel_is_input, {.mask = 0x01});
    }
  };
};

/// Command 19.
struct write_assembly_number {
  static constexpr command_info info{19, "write_assembly_number", effect::write,
                                     "Sets the final assembly number"};

  std::uint32_t assembly_number{};

  void describe(fields& field) { field("assembly_number", assembly_number, {.size = 3}); }
  using reply = write_assembly_number;
};

/// Command 16.
struct read_assembly_number {
  static constexpr command_info info{16, "read_assembly_number", effect::read,
                                     "Reads the final assembly number"};
  using reply = write_assembly_number;
};

/// Command 22.
struct write_long_tag {
  static constexpr command_info info{22, "write_long_tag", effect::write, "Sets the long tag"};

  text long_tag{};

  void describe(fields& field) { field("long_tag", long_tag, {.size = 32}); }
  using reply = write_long_tag;
};

/// Command 20.
struct read_long_tag {
  static constexpr command_info info{20, "read_long_tag", effect::read, "Reads the long tag"};
  using reply = write_long_tag;
};

/// Command 21.
struct identify_by_long_tag {
  static constexpr command_info info{21, "identify_by_long_tag", effect::read,
                                     "Finds the device with this long tag"};

  text long_tag{};

  void describe(fields& field) { field("long_tag", long_tag, {.size = 32}); }
  using reply = identity;
};

/// Command 38.
struct reset_configuration_changed {
  static constexpr command_info info{38, "reset_configuration_changed", effect::write,
                                     "Clears this master's configuration-changed flag",
                                     detail::change_flag_responses};

  std::optional<std::uint16_t> change_counter{};  ///< From HART 7: clear only if it still matches.

  void describe(fields& field) { field("change_counter", change_counter); }
  using reply = reset_configuration_changed;
};

/// All 22 universal commands.
std::vector<any_command> universal_commands();

}  // namespace hart

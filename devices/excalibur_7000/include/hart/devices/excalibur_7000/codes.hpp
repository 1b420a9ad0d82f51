#pragma once

#include <hart/model/command.hpp>
#include <hart/model/unit.hpp>

namespace hart::excalibur_7000 {

/// The manual gives no identity, so this type is unconfirmed: the plugin can be bound by name too.
inline constexpr device_model model{"excalibur-7000", 0x5CC8};

/// A transmitter variable. The first three are measurements.
enum class variable : std::uint8_t { level, volume, flow, pid_output, pid_setpoint };
BOOST_DESCRIBE_ENUM(variable, level, volume, flow, pid_output, pid_setpoint)

}  // namespace hart::excalibur_7000

namespace hart::detail::excalibur {

inline constexpr std::array unit_responses{response_text{12, "invalid unit"}};

constexpr command_info own(std::uint16_t number, std::string_view name, effect worst,
                           std::string_view summary,
                           std::span<const response_text> responses = {}) {
  return {number, name, worst, summary, responses, &excalibur_7000::model};
}

/// The field `unit`, limited to the device's five units of length.
void describe_length_unit(fields& field, unit& length_unit);

/// The field `variable`, limited to level, volume and flow.
void describe_measurement(fields& field, excalibur_7000::variable& measured);

/// Refuses a unit that the manual does not list for a level or a volume.
void require_unit_of(fields& field, excalibur_7000::variable measured, unit chosen);

}  // namespace hart::detail::excalibur

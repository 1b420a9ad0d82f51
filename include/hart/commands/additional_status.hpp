#pragma once

#include <hart/commands/codes.hpp>
#include <hart/model/command.hpp>
#include <hart/model/health.hpp>

namespace hart {

/// Byte 8 of HART 7's additional status.
enum class standard_status_0 : std::uint8_t {
  variable_simulated = 0x01,
  non_volatile_memory_defect = 0x02,
  volatile_memory_defect = 0x04,
  watchdog_reset = 0x08,
  supply_out_of_range = 0x10,
  environment_out_of_range = 0x20,
  electronics_defect = 0x40,
  configuration_locked = 0x80,
};
BOOST_DESCRIBE_ENUM(standard_status_0, variable_simulated, non_volatile_memory_defect,
                    volatile_memory_defect, watchdog_reset, supply_out_of_range,
                    environment_out_of_range, electronics_defect, configuration_locked)

/// Byte 9.
enum class standard_status_1 : std::uint8_t {
  status_simulated = 0x01,
  discrete_variable_simulated = 0x02,
  event_overflow = 0x04,
  supply_needs_maintenance = 0x08,
};
BOOST_DESCRIBE_ENUM(standard_status_1, status_simulated, discrete_variable_simulated,
                    event_overflow, supply_needs_maintenance)

/// Byte 11.
enum class standard_status_2 : std::uint8_t {
  sub_device_list_changed = 0x01,
  duplicate_master = 0x02,
  sub_device_mismatch = 0x04,
  duplicate_sub_device_id = 0x08,
  stale_data = 0x10,
};
BOOST_DESCRIBE_ENUM(standard_status_2, sub_device_list_changed, duplicate_master,
                    sub_device_mismatch, duplicate_sub_device_id, stale_data)

/// Byte 12.
enum class standard_status_3 : std::uint8_t {
  capacity_denied = 0x01,
  bandwidth_pending = 0x04,
  block_transfer_pending = 0x08,
  radio_failure = 0x10,
};
BOOST_DESCRIBE_ENUM(standard_status_3, capacity_denied, bandwidth_pending, block_transfer_pending,
                    radio_failure)

/// Bytes 10 and 13: the analogue channels after the primary one.
enum class analogue_channel : std::uint8_t {
  second = 0x01,
  third = 0x02,
  fourth = 0x04,
  fifth = 0x08,
};
BOOST_DESCRIBE_ENUM(analogue_channel, second, third, fourth, fifth)

/// The reply to command 48, which ends after the last byte that the device uses. A byte has its
/// standard meaning only from the revision noted; what is left over goes to `more`.
struct additional_status {
  list<std::uint8_t, 6> device_specific{};
  std::optional<flags<hart::extended_status>> extended_status{};  ///< From HART 6.
  std::optional<std::uint8_t> operating_mode{};  ///< From HART 7, as are the next six.
  std::optional<flags<standard_status_0>> status_0{};
  std::optional<flags<standard_status_1>> status_1{};
  std::optional<flags<analogue_channel>> saturated_channels{};
  std::optional<flags<standard_status_2>> status_2{};
  std::optional<flags<standard_status_3>> status_3{};
  std::optional<flags<analogue_channel>> fixed_channels{};
  list<std::uint8_t, 19> more{};

  void describe(fields& field);
};

namespace detail {
inline constexpr std::array additional_status_responses{
    response_text{8, "an update is in progress"},
    response_text{14, "the status bytes sent do not match the present ones"}};
}  // namespace detail

/// Command 48.
struct read_additional_status {
  static constexpr command_info info{
      48, "read_additional_status", hart::effect::write,
      "Reads the additional status; with the bytes last read, acknowledges them",
      detail::additional_status_responses};

  /// In HART 7, the bytes last read: if they still hold, "more status available" is cleared.
  list<std::uint8_t, 25> acknowledged{};

  /// A read, unless it acknowledges.
  [[nodiscard]] hart::effect effect() const noexcept {
    return acknowledged.empty() ? hart::effect::read : hart::effect::write;
  }
  void describe(fields& field) {
    field("acknowledged", acknowledged, {.encoding = encoding::hex, .has_default = true});
  }
  using reply = additional_status;
};

/// The conditions that any device reports by its status byte and its additional status.
/// `multidrop` says that the loop current is parked on purpose, so is no function check.
std::vector<condition> standard_conditions(flags<device_status> status,
                                           const additional_status& additional, bool multidrop);

}  // namespace hart

#pragma once

#include <hart/commands/codes.hpp>
#include <hart/frame/address.hpp>

namespace hart {

/// A device's physical layer.
enum class signalling : std::uint8_t {
  bell_202_current = 0,
  bell_202_voltage = 1,
  rs_485 = 2,
  rs_232 = 3,
  wireless = 4,
  special = 6,
};
BOOST_DESCRIBE_ENUM(signalling, bell_202_current, bell_202_voltage, rs_485, rs_232, wireless,
                    special)

/// The bits of the flags byte of an identity.
enum class device_flag : std::uint8_t {
  multi_sensor = 0x01,
  eeprom_control = 0x02,
  protocol_bridge = 0x04,
  ieee_802_15_4 = 0x08,
  safe_hart = 0x10,
  c8psk = 0x40,
  c8psk_in_multidrop_only = 0x80,
};
BOOST_DESCRIBE_ENUM(device_flag, multi_sensor, eeprom_control, protocol_bridge, ieee_802_15_4,
                    safe_hart, c8psk, c8psk_in_multidrop_only)

/// What kind of device it is, from HART 7.
enum class device_profile : std::uint8_t {
  process_device = 1,
  discrete_device = 2,
  hybrid_device = 3,
  io_system = 4,
  ip_process_device = 65,
  ip_discrete_device = 66,
  ip_hybrid_device = 67,
  ip_io_system = 68,
  wireless_process_device = 129,
  wireless_discrete_device = 130,
  wireless_hybrid_device = 131,
  wireless_gateway = 132,
  wireless_process_adapter = 141,
  wireless_discrete_adapter = 142,
  handheld = 144,
};
BOOST_DESCRIBE_ENUM(device_profile, process_device, discrete_device, hybrid_device, io_system,
                    ip_process_device, ip_discrete_device, ip_hybrid_device, ip_io_system,
                    wireless_process_device, wireless_discrete_device, wireless_hybrid_device,
                    wireless_gateway, wireless_process_adapter, wireless_discrete_adapter, handheld)

/// The reply to commands 0, 11, 21 and 73. Its layout follows `hart_revision`, not its length.
struct identity {
  std::uint16_t device_type = 0;  ///< Expanded: before HART 7, the manufacturer is its high byte.
  std::uint8_t request_preambles = 5;
  std::uint8_t hart_revision = 0;
  std::uint8_t device_revision = 0;
  std::uint8_t software_revision = 0;
  std::uint8_t hardware_revision = 0;
  hart::signalling signalling{};
  hart::flags<device_flag> flags{};
  std::uint32_t device_id = 0;

  std::optional<std::uint8_t> reply_preambles{};  ///< From HART 6, as are the next three.
  std::optional<std::uint8_t> last_variable_code{};
  std::optional<std::uint16_t> change_counter{};
  std::optional<hart::flags<hart::extended_status>> extended_status{};

  std::optional<std::uint16_t> manufacturer{};  ///< From HART 7, as are the next two.
  std::optional<std::uint16_t> distributor{};
  std::optional<device_profile> profile{};

  /// For any revision; 0 if a HART 7 device left it out.
  [[nodiscard]] std::uint16_t manufacturer_id() const noexcept;

  /// Where long frames reach the device.
  [[nodiscard]] unique_id long_address() const noexcept {
    return make_unique_id(device_type, device_id);
  }

  void describe(fields& field);
};

}  // namespace hart

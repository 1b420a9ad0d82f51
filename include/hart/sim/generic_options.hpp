#pragma once

#include <hart/commands/common_practice.hpp>
#include <hart/frame/address.hpp>

#include <set>
#include <vector>

namespace hart::sim {

/// One quantity that a simulated device measures. Every number is in `unit`.
struct process_variable {
  hart::classification classification{};
  hart::unit unit = unit::none;
  float value = 0;  ///< The applied process, before damping and the zero trim.
  float lower_limit = 0;
  float upper_limit = 100;
  float minimum_span = 0;
  float_seconds damping{};
  std::uint32_t serial_number = 0;
  device_family family = device_family::none;
};

/// What a simulated device is, and how it is set up. The default is a pressure transmitter that
/// reads 25 kPa in a range of 0 to 100, and so drives 8 mA.
struct generic_options {
  unsigned hart_revision = 7;          ///< 5, 6 or 7.
  std::uint16_t device_type = 0xFD01;  ///< Before HART 7, the high byte is the manufacturer.
  std::uint16_t manufacturer = 253;    ///< Reported from HART 7; 253 is "special".
  std::uint32_t device_id = 1;
  std::uint8_t device_revision = 1;
  std::uint8_t software_revision = 1;
  std::uint8_t hardware_revision = 1;
  std::uint8_t request_preambles = 5;
  std::uint8_t reply_preambles = 5;

  polling_address address{};
  bool loop_current_enabled = true;  ///< From HART 6. In HART 5 it follows from the address.

  text tag = "PT-101";
  text long_tag = "Simulated transmitter";
  text descriptor = "SIMULATED";
  text message;
  hart::date date = std::chrono::year{2026} / 1 / 1;
  std::uint32_t assembly_number = 0;

  /// A variable's code is its index.
  std::vector<process_variable> variables{
      {classification::pressure, unit::kilopascals, 25, -250, 250, 1},
      {classification::temperature, unit::degrees_celsius, 21.5F, -40, 85, 5},
      {classification::pressure, unit::bar, 4, 0, 100, 1},
      {classification::voltage, unit::volts, 24, 0, 45, 1}};

  /// The codes of PV, SV, TV and QV. Those that name no variable are absent; the PV must not be.
  std::array<std::uint8_t, 4> assignments{0, 1, 2, 3};

  float lower_range = 0;
  float upper_range = 100;
  std::optional<unit> range_unit;  ///< Empty means that of the PV.
  hart::transfer_function transfer_function = transfer_function::linear;
  bool write_protected = false;

  float parked_current = 4;  ///< In mA, in multidrop.
  float zero_error = 0;      ///< By how many mA a meter reads high at 4 mA, until it is trimmed.
  float gain_error = 0;      ///< The same at 20 mA.

  /// The standard commands that it has; empty means all those of its revision.
  std::set<std::uint16_t> commands;
};

}  // namespace hart::sim

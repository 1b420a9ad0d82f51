#include <hart/commands/response_codes.hpp>
#include <hart/devices/fl4000h/diagnostics.hpp>

#include "fl4000h/reports.hpp"
#include "general_monitors/safety_parts.hpp"

namespace hart::fl4000h::detail {
namespace {

// A condition that any of some bits of command 48 report.
struct status_bit {
  std::array<std::uint8_t, 7> masks;
  const char* name;
  health category;
  const char* description;
  const char* advice;
};

constexpr std::size_t status_size = 8;
constexpr const char* clean_window =
    "Clean the window and the reflectors, and remove anything that blocks them.";
constexpr const char* cycle_power = "Cycle the power, and return the detector if this stays.";

constexpr auto status_bits = std::to_array<status_bit>({
    {{0x80},
     "reset_line_shorted",
     health::failure,
     "The relay reset line is shorted.",
     "Check the reset switch and its wiring."},
    {{0, 0x08, 0x80},
     "optical_fault",
     health::failure,
     "The optical self-check (COPM) fails, so a flame may go unseen.",
     clean_window},
    {{0, 0x10},
     "low_supply_voltage",
     health::failure,
     "The supply voltage is too low.",
     "Check the supply, and the drop along its cable."},
    {{0, 0x40}, "data_flash", health::failure, "The stored settings are damaged.", cycle_power},
    {{0, 0x80}, "code_flash", health::failure, "The firmware is damaged.", cycle_power},
    {{0, 0, 0x01},
     "sensor_1_fault",
     health::failure,
     "Sensor 1 (2.2 um) fails the self-check.",
     clean_window},
    {{0, 0, 0x02},
     "sensor_2_fault",
     health::failure,
     "Sensor 2 (4.9 um) fails the self-check.",
     clean_window},
    {{0, 0, 0x04},
     "sensor_3_fault",
     health::failure,
     "Sensor 3 (4.3 um) fails the self-check.",
     clean_window},
    {{0, 0, 0x08},
     "sensor_4_fault",
     health::failure,
     "Sensor 4 (4.45 um) fails the self-check.",
     clean_window},
    {{0, 0, 0, 0, 0, 0, 0x01},
     "maintenance_required",
     health::maintenance_required,
     "The detector asks for maintenance.",
     "Look at the fault log, and check it with a test lamp."},
});

condition alarm_test_on() {
  return {"alarm_test", health::function_check,
          "The alarm test is on, and has tripped the outputs.",
          "End it with `call switch_alarm_test false`."};
}

condition lamp_mode_on() {
  return {lamp_mode_name, health::function_check,
          "Test lamp mode is on, so a real flame may go unreported.",
          "Switch the lamp off, then end it with `call switch_test_lamp_mode false`."};
}

using hart::detail::partial_status;
using hart::detail::status_part;

constexpr status_part mode_part{"mode_unknown", "Whether there is a flame"};
// Neither of these can hide a flame, which shows in the mode alone.
constexpr status_part faults_part{"additional_status_unknown", "The additional status", false};
constexpr status_part test_part{"test_unknown", "Whether a test is on", false};

void add_masking(partial_status& parts, condition found) {
  parts.report.alarms_incomplete = true;
  parts.add(std::move(found));
}

// Gives the status byte, less what the additional status explains.
task<flags<device_status>> add_faults(session& device, partial_status& parts,
                                      flags<device_status> status) {
  // Sent raw: a refusal carries the status byte too, and a short reply may still name a fault.
  auto asking = parts.read(faults_part, device.transact(make_request(read_additional_status{})));
  const std::optional<reply> received = co_await asking;
  if (!received) co_return status;
  status.bits |= received->device_status;
  if (is_refusal(received->response_code)) {
    parts.lacks(faults_part, device.explain(read_additional_status::info, received->response_code));
    co_return status;
  }
  const std::vector<condition> found = status_conditions(received->data);
  for (const condition& each : found) parts.add(each);
  const std::size_t size = received->data.size();
  if (size < status_size) {
    parts.lacks(faults_part, fmt::format("only {} of its {} bytes came", size, status_size));
  }
  if (parts.report.category() == health::failure ||
      (size >= status_size && is_mere_reminder(found))) {
    status.set(device_status::malfunction, false);
  }
  co_return status.set(device_status::more_status_available, false);
}

}  // namespace

std::vector<condition> status_conditions(const bytes& status) {
  std::vector<condition> found;
  bytes unexplained = status;
  for (const status_bit& bit : status_bits) {
    bool set = false;
    for (std::size_t place = 0; place < std::min(status.size(), bit.masks.size()); ++place) {
      set = set || (status[place] & bit.masks.at(place)) != 0;
      unexplained[place] &= static_cast<std::uint8_t>(~bit.masks.at(place));
    }
    if (set) found.push_back({bit.name, bit.category, bit.description, bit.advice});
  }
  if (std::ranges::any_of(unexplained, std::identity{})) {
    found.push_back({"undocumented_status", health::out_of_specification,
                     fmt::format("Bits that the manual does not explain are set in the additional "
                                 "status: {}.",
                                 to_hex(unexplained, " ")),
                     "Ask the maker what they mean."});
  }
  return found;
}

bool is_mere_reminder(const std::vector<condition>& found) {
  return found.size() == 1 && found.front().category == health::maintenance_required;
}

std::vector<process_alarm> flame_alarms(operating_mode mode) {
  using enum operating_mode;
  constexpr std::string_view latch = " Its relay is latched until `call reset_alarms`.";
  std::vector<process_alarm> found;
  if (mode != warning && mode != warning_latched) {
    const bool latched = mode == alarm_latched || mode == warning_and_alarm_latched;
    found.push_back({"flame_alarm", fmt::format("Flame alarm.{}", latched ? latch : "")});
  }
  if (mode != alarm_latched) {
    const bool latched = mode != warning && mode != warning_and_alarm;
    found.push_back({"flame_warning", fmt::format("Flame warning.{}", latched ? latch : "")});
  }
  return found;
}

std::vector<condition> mode_conditions(operating_mode mode) {
  using enum operating_mode;
  if (mode == ready || signals_flame(mode)) return {};
  if (mode == start_up) {
    return {{"start_up", health::function_check, "The detector is testing itself after power-up.",
             "Wait about 15 s."}};
  }
  if (mode == optical_fault) {
    const status_bit& bit = *std::ranges::find(status_bits, name_of(mode), &status_bit::name);
    return {{bit.name, bit.category, bit.description, bit.advice}};
  }
  if (mode == alarm_test) return {alarm_test_on()};
  if (mode == test_lamp) return {lamp_mode_on()};
  if (mode == test_lamp_fire) {
    return {lamp_mode_on(),
            {lamp_fire_name, health::function_check,
             "The detector sees a fire, and takes it for the test lamp.",
             "If nobody is using a lamp, check the area at once."}};
  }
  return {{"undocumented_mode", health::failure,
           fmt::format("The manual does not explain operating mode {}.", mode),
           "Check the area, since a flame cannot be ruled out, and ask the maker."}};
}

task<status_report> read_status(session& device) {
  partial_status parts;
  flags<device_status> status;
  const auto shown = co_await parts.read(mode_part, device.execute(read_mode{}));
  if (shown) {
    status = general_monitors::detail::status_of(*shown);
    if (signals_flame(shown->mode)) parts.report.alarms = flame_alarms(shown->mode);
  }
  status = co_await add_faults(device, parts, status);
  if (shown) {
    for (condition& each : mode_conditions(shown->mode)) add_masking(parts, std::move(each));
  }
  // The mode shows one thing at a time, and so can hide a test.
  const auto alarm = co_await parts.read(test_part, device.execute(read_alarm_test{}));
  if (alarm && alarm->on) add_masking(parts, alarm_test_on());
  const auto lamp = co_await parts.read(test_part, device.execute(read_test_lamp_mode{}));
  if (lamp && lamp->on) add_masking(parts, lamp_mode_on());
  co_return co_await general_monitors::detail::finish_status(device, parts, status);
}

}  // namespace hart::fl4000h::detail

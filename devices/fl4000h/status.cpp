#include <hart/commands/response_codes.hpp>
#include <hart/devices/fl4000h/diagnostics.hpp>

#include "fl4000h/reports.hpp"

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

void add_status_bits(std::vector<condition>& found, const bytes& status) {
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
}

void add_once(std::vector<condition>& found, condition added) {
  if (std::ranges::find(found, added.name, &condition::name) == found.end()) {
    found.push_back(std::move(added));
  }
}

condition unknown_part(const char* name, std::string_view part, std::string_view cause) {
  return {name, health::out_of_specification, fmt::format("{} is unknown: {}.", part, cause),
          "Try again."};
}

condition alarm_test_on() {
  return {"alarm_test", health::function_check,
          "The alarm test is on, and has tripped the outputs.",
          "End it with `call switch_alarm_test false`."};
}

condition lamp_mode_on() {
  return {"test_lamp_mode", health::function_check,
          "Test lamp mode is on, so a real flame may go unreported.",
          "Switch the lamp off, then end it with `call switch_test_lamp_mode false`."};
}

void add_flame(status_report& report, operating_mode mode) {
  using enum operating_mode;
  constexpr std::string_view latch = " Its relay is latched until `call reset_alarms`.";
  if (mode != warning && mode != warning_latched) {
    const bool latched = mode == alarm_latched || mode == warning_and_alarm_latched;
    report.alarms.push_back({"flame_alarm", fmt::format("Flame alarm.{}", latched ? latch : "")});
  }
  if (mode != alarm_latched) {
    const bool latched = mode != warning && mode != warning_and_alarm;
    report.alarms.push_back(
        {"flame_warning", fmt::format("Flame warning.{}", latched ? latch : "")});
  }
}

void add_mode(status_report& report, operating_mode mode) {
  std::vector<condition>& found = report.conditions;
  if (signals_flame(mode)) {
    add_flame(report, mode);
  } else if (mode == operating_mode::start_up) {
    found.push_back({"start_up", health::function_check,
                     "The detector is testing itself after power-up.", "Wait about 15 s."});
  } else if (mode == operating_mode::optical_fault) {
    const status_bit& bit = *std::ranges::find(status_bits, name_of(mode), &status_bit::name);
    add_once(found, {bit.name, bit.category, bit.description, bit.advice});
  } else if (mode == operating_mode::alarm_test) {
    found.push_back(alarm_test_on());
  } else if (mode == operating_mode::test_lamp) {
    found.push_back(lamp_mode_on());
  } else if (mode == operating_mode::test_lamp_fire) {
    found.push_back(lamp_mode_on());
    found.push_back({"test_lamp_fire", health::function_check,
                     "The detector sees a fire, and takes it for the test lamp.",
                     "If nobody is using a lamp, check the area at once."});
  } else if (mode != operating_mode::ready) {
    report.alarms_incomplete = true;
    found.push_back({"undocumented_mode", health::failure,
                     fmt::format("The manual does not explain operating mode {}.", mode),
                     "Check the area, since a flame cannot be ruled out, and ask the maker."});
  }
}

// Empty, with a condition that says so, if the device refuses or its reply is too short.
template <command Read>
task<std::optional<typename Read::reply>> read_part(session& device, status_report& report,
                                                    const char* name, const char* part) {
  const auto shown = co_await attempt(device.execute(Read{}));
  const errc code = shown.error().code();
  if (code != errc::refused && code != errc::malformed_reply) co_return shown.value();
  add_once(report.conditions, unknown_part(name, part, shown.error().what()));
  co_return std::nullopt;
}

}  // namespace

task<status_report> read_status(session& device) {
  // Sent raw: a refusal carries the status byte too, and a short reply may still name a fault.
  auto asking = device.transact(make_request(read_additional_status{}));
  const reply received = co_await asking;
  const bool refused = is_refusal(received.response_code);
  status_report report;
  if (!refused) add_status_bits(report.conditions, received.data);

  flags<device_status> status{received.device_status};
  if (!refused) status.set(device_status::more_status_available, false);
  const bool whole = !refused && received.data.size() >= status_size;
  // The detector sets "malfunction" for each of its conditions, even the mere reminder.
  if (report.category() == health::failure ||
      (whole && report.category() == health::maintenance_required)) {
    status.set(device_status::malfunction, false);
  }
  if (!whole) {
    report.conditions.push_back(unknown_part(
        "additional_status_unknown", "The additional status",
        refused ? device.explain(read_additional_status::info, received.response_code)
                : fmt::format("only {} of its {} bytes came", received.data.size(), status_size)));
  }

  const auto shown =
      co_await read_part<read_mode>(device, report, "mode_unknown", "Whether there is a flame");
  report.alarms_incomplete = !shown;
  if (shown) add_mode(report, shown->mode);
  // The mode shows one thing at a time, and so can hide a test.
  const auto alarm =
      co_await read_part<read_alarm_test>(device, report, "test_unknown", "Whether a test is on");
  if (alarm && alarm->on) add_once(report.conditions, alarm_test_on());
  const auto lamp = co_await read_part<read_test_lamp_mode>(device, report, "test_unknown",
                                                            "Whether a test is on");
  if (lamp && lamp->on) add_once(report.conditions, lamp_mode_on());

  bool multidrop = false;
  if (status.has(device_status::loop_current_fixed)) {
    const auto loop = co_await device.unless_refused(read_loop_configuration{});
    multidrop = loop && !loop->loop_current_enabled;
  }
  for (condition& standard : standard_conditions(status, {}, multidrop)) {
    report.conditions.push_back(std::move(standard));
  }
  co_return report;
}

}  // namespace hart::fl4000h::detail

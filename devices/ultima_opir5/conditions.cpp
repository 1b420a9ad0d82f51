#include "ultima_opir5/parts.hpp"

#include <algorithm>

namespace hart::ultima_opir5::detail {
namespace {

template <class Flag>
struct meaning {
  Flag flag;
  health category;
  std::string_view description;
  std::string_view advice;
};

constexpr std::string_view call_service =
    "Cycle the power; if it returns, have the detector serviced";

constexpr auto fault_meanings = std::to_array<meaning<fault>>({
    {fault::partial_beam_block, health::out_of_specification, "The beam is partly blocked (F1)",
     "Clear the path, and check the alignment"},
    {fault::dirty_lens, health::maintenance_required, "A lens is dirty (F1)",
     "Clean the windows of the source and the receiver"},
    {fault::beam_block, health::failure, "The beam is blocked (F3)",
     "Clear the path: no gas can be detected"},
    {fault::high_ir, health::failure, "Too much infrared reaches the receiver (F0)",
     "Check the path length, and align again"},
    {fault::wire_short, health::failure, "A wire is shorted (F10)", "Check the field wiring"},
    {fault::low_supply_voltage, health::failure, "The supply voltage is low (F6)",
     "Check the supply and its cable"},
    {fault::calibration, health::failure, "Calibration failed (F2)",
     "Clear the path, and zero again"},
    {fault::zero, health::failure, "Zeroing failed (F8)", "Clear the path, and zero again"},
    {fault::gas_left, health::failure, "Test gas was left in the path (F9)", "Remove the test gas"},
    {fault::over_temperature, health::out_of_specification, "The detector is too hot (ot)",
     "Shade it from the heat"},
    {fault::transmitter, health::failure, "The infrared source has a fault (tF7)",
     "Check the source and its supply"},
    {fault::heater, health::failure, "The heater has a fault (F7)", call_service},
    {fault::setup_menu, health::failure, "The setup menu has a fault (F5)",
     "Go through the setup menu to its end"},
    {fault::miscellaneous, health::failure, "There is an internal fault (F7)", call_service},
    {fault::excess_drift, health::failure, "The zero has drifted too far (F0)",
     "Clean the windows, and zero on a clear path"},
    {fault::memory_checksum, health::failure, "A memory checksum is wrong (F7)", call_service},
});

constexpr auto mode_meanings = std::to_array<meaning<operating_mode>>({
    {operating_mode::zero, health::function_check, "The detector is zeroing",
     "Keep the path clear"},
    {operating_mode::start_up, health::function_check, "The detector is starting", "Wait"},
    {operating_mode::align, health::function_check, "The detector is being aligned",
     "Let the alignment and its zero finish"},
    {operating_mode::gas_check, health::function_check,
     "Gas check: the relays are disabled, and the outputs held at 1.5 mA",
     "Remove the test gas, then call write_mode run"},
});

}  // namespace

std::vector<condition> conditions_of(const detector_state& state) {
  std::vector<condition> found;
  for (const auto& [flag, category, description, advice] : fault_meanings) {
    if (state.faults.has(flag)) {
      found.push_back({name_of(flag), category, std::string{description}, std::string{advice}});
    } else if (state.quick_faults.has(flag)) {
      found.push_back({name_of(flag) + "_pending", std::min(category, health::out_of_specification),
                       fmt::format("{}; its fault delay is still running", description),
                       std::string{advice}});
    }
  }
  auto unexplained = state.mode;
  for (const auto& [flag, category, description, advice] : mode_meanings) {
    if (!state.mode.has(flag)) continue;
    found.push_back({name_of(flag) + (flag == operating_mode::start_up ? "" : "_mode"), category,
                     std::string{description}, std::string{advice}});
    unexplained.set(flag, false);
  }
  if (unexplained.set(operating_mode::run, false).any() || !state.mode.any()) {
    found.push_back({"undocumented_mode", health::function_check,
                     fmt::format("The mode 0x{:04X} is not documented", state.mode.bits),
                     "Look at the detector's display"});
  }
  return found;
}

std::vector<condition> failures_in(const detector_state& state) {
  std::vector<condition> found;
  for (const auto& [flag, category, description, advice] : fault_meanings) {
    if (category == health::failure && (state.faults.has(flag) || state.quick_faults.has(flag))) {
      found.push_back({name_of(flag), category, std::string{description}, std::string{advice}});
    }
  }
  return found;
}

std::string in_words(flags<fault> faults) {
  std::vector<std::string_view> words;
  for (const auto& each : fault_meanings) {
    if (faults.has(each.flag)) words.push_back(each.description);
  }
  return words.empty() ? "No fault" : fmt::format("{}", fmt::join(words, "; "));
}

}  // namespace hart::ultima_opir5::detail

#include "cli/state_words.hpp"

#include "cli/terminal.hpp"
#include "model/plugins/observation.hpp"
#include "plant/monitor/alarm_memory.hpp"

namespace hart::cli {
namespace {

// The first, unless it has a variant for the first alarm, as `gas_ppm` is for `ppm_warning`.
const reading* main_reading(const status_report& status, const std::vector<reading>& values) {
  if (values.empty()) return nullptr;
  if (status.alarms.empty()) return &values.front();
  const std::string& alarm = status.alarms.front().name;
  const std::string variant = values.front().name + '_' + alarm.substr(0, alarm.find('_'));
  const auto named = std::ranges::find(values, variant, &reading::name);
  return named == values.end() ? &values.front() : &*named;
}

}  // namespace

state_words words_for(const status_report& status, const std::vector<reading>& values) {
  state_words state;
  auto& [vital, lesser] = state;
  for (const process_alarm& each : status.alarms) vital.push_back("ALARM " + printable(each.name));
  if (status.alarms_incomplete) {
    vital.emplace_back(status.alarms.empty() ? "alarms unknown" : "other alarms unknown");
  }
  if (status.has(plant::detail::alarm_memory::maybe_latched)) {
    vital.emplace_back("relay may still be latched");
  }
  const bool needs_no_word = !vital.empty() && status.category() == health::good;
  (needs_no_word ? lesser : vital).push_back(coloured(status.category()));

  const reading* const leading = main_reading(status, values);
  if (leading != nullptr) {
    vital.insert(status.alarms.empty() ? vital.end() : vital.begin() + 1, to_string(*leading));
  }
  const condition* const gap = detail::why_no_values(status);
  if (gap != nullptr) {
    vital.emplace_back("values missing");
    lesser.push_back(to_string(*gap));
  }
  for (const condition& each : status.conditions) {
    if (each.category != health::good && &each != gap) {
      lesser.push_back(fmt::format("({})", printable(each.name)));
    }
  }
  for (const reading& each : values) {
    if (&each != leading) lesser.push_back(to_string(each));
  }
  return state;
}

state_words words_for(const error& failure) {
  // What follows the first colon is advice, which a narrow screen can do without.
  const std::string message = printable(failure.what());
  const std::size_t colon = message.find(": ");
  state_words state{{"NO DATA", "alarms unknown"}, {message.substr(0, colon)}};
  if (colon != std::string::npos) {
    state.lesser.push_back(fmt::format("({})", message.substr(colon + 2)));
  }
  return state;
}

std::string one_line(const state_words& state) {
  return fmt::format("{}{}{}", fmt::join(state.vital, "  "), state.lesser.empty() ? "" : "  ",
                     fmt::join(state.lesser, "  "));
}

}  // namespace hart::cli

#include <hart/commands/device_variables.hpp>
#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"
#include "model/plugins/observation.hpp"

#include <cmath>

namespace hart::detail {
namespace {

using readings = std::vector<reading>;

constexpr std::array dynamic_names{"pv", "sv", "tv", "qv"};

bool is_stale(const reply_status& outcome) { return outcome.response_code == not_refreshed.code; }

reading plain_reading(const char* name, const quantity& measured, const reply_status& outcome) {
  return {name, with_symbol(measured),
          is_stale(outcome) ? std::optional{variable_quality::poor} : std::nullopt};
}

// A failed sensor has no unit or value either, but only a missing variable is constant.
bool is_absent(const variable_slot& slot) {
  return slot.unit == unit::not_used && std::isnan(slot.value) &&
         slot.status.limit == variable_limit::constant;
}

// The codes to ask command 9 for, from the primary variable on; none if it cannot be asked.
task<list<std::uint8_t, 8>> dynamic_codes(session& device) {
  namespace code = variable_code;
  list<std::uint8_t, 8> codes;
  if (device.identity().hart_revision >= 7) {
    for (auto each = code::primary; each <= code::quaternary; ++each) codes.push_back(each);
  } else if (device.identity().hart_revision == 6) {
    const auto assigned = co_await device.unless_refused(read_assignments{});
    if (!assigned) co_return codes;
    for (const std::uint8_t each : assigned->variables) {
      if (each >= code::unused) break;
      codes.push_back(each);
    }
  }
  co_return codes;
}

// A simulated variable may call itself good, so only the additional status gives it away.
task<status_report> doubts_beside(session& device,
                                  const response<read_device_variables::reply>& answered) {
  additional_status known{.extended_status = answered.extended_status};
  const bool has_news = flags<device_status>{answered.outcome.device_status}.has(
                            device_status::more_status_available) ||
                        answered.extended_status.has(extended_status::function_check);
  if (has_news && device.identity().hart_revision >= 7) {
    const auto more = co_await device.unless_refused(read_additional_status{});
    if (more) known.status_0 = more->status_0;
  }
  co_return status_report{standard_conditions({}, known, false), {}};
}

task<readings> by_command_9(session& device, status_report& doubts) {
  read_device_variables asked;
  asked.codes = co_await dynamic_codes(device);
  if (asked.codes.empty()) co_return readings{};
  const auto answered = co_await device.unless_refused(asked);
  readings found;
  for (std::size_t index = 0;
       answered && index < std::min(answered->slots.size(), asked.codes.size()); ++index) {
    const variable_slot& slot = answered->slots[index];
    // A device may answer a standard code with the code of the variable behind it.
    const bool as_asked =
        slot.code == asked.codes[index] || (asked.codes[index] >= variable_code::primary &&
                                            slot.code < variable_code::percent_of_range);
    const quantity measured{slot.unit, slot.value};
    if (!as_asked || is_absent(slot)) {
      if (index == 0) break;
      continue;
    }
    const auto best = is_stale(answered->outcome) ? variable_quality::poor : variable_quality::good;
    const bool capped = slot.status.quality == variable_quality::good;
    found.push_back(
        {dynamic_names.at(index), with_symbol(measured), capped ? best : slot.status.quality});
  }
  if (answered) doubts = co_await doubts_beside(device, *answered);
  co_return found;
}

task<readings> by_command_3(session& device) {
  const auto answered = co_await device.unless_refused(read_dynamic_variables{});
  if (!answered) co_return readings{};
  readings found{plain_reading("pv", answered->pv, answered->outcome)};
  std::size_t index = 0;
  for (const auto& other : {answered->sv, answered->tv, answered->qv}) {
    const char* name = dynamic_names.at(++index);
    if (other && other->unit != unit::not_used)
      found.push_back(plain_reading(name, *other, answered->outcome));
  }
  found.push_back(plain_reading("loop_current", {unit::milliamperes, answered->loop_current},
                                answered->outcome));
  co_return found;
}

}  // namespace

task<readings> generic_read(session& device) {
  status_report doubts;
  readings found = co_await by_command_9(device, doubts);
  if (found.empty()) found = co_await by_command_3(device);
  if (found.empty()) {
    const auto pv = co_await device.execute(read_primary_variable{});
    found.push_back(plain_reading("pv", pv, pv.outcome));
  }
  const auto output = co_await device.unless_refused(read_loop_current{});
  if (output) {
    if (found.back().name == "loop_current") found.pop_back();
    found.push_back(
        plain_reading("loop_current", {unit::milliamperes, output->loop_current}, output->outcome));
    found.push_back(plain_reading("percent_of_range", {unit::percent, output->percent_of_range},
                                  output->outcome));
  }
  mark_by_status(found, doubts);
  co_return found;
}

}  // namespace hart::detail

#include "model/plugins/event_download.hpp"
#include "ultima_opir5/parts.hpp"

namespace hart::ultima_opir5::detail {
namespace {

void explain_entry(const log_entry& /*entry*/, event& /*logged*/) {}

void explain_entry(const fault_entry& entry, event& logged) {
  logged.description = in_words(entry.faults);
  logged.details = to_value(fault_flags{entry.faults});
}

void explain_entry(const calibration_entry& entry, event& logged) {
  if (entry.kind == calibration_kind::zero) {
    logged.description = "Zero";
  } else if (entry.kind != calibration_kind::calibration) {
    logged.description = fmt::format("Unknown calibration {}", entry.kind);
  }
  logged.details = value{value::record{{"kind", *to_value(entry).find("kind")}}};
}

template <command Read>
task<event> read_log_entry(session& device, std::string_view description) {
  const auto entry = co_await device.execute(Read{});
  event logged;
  if (entry.time.date.ok()) logged.time = entry.time;
  logged.run_time = entry.run_time;
  logged.description = description;
  explain_entry(entry, logged);
  co_return logged;
}

template <command Read>
hart::detail::indexed_log log_of(session& device, std::string name, std::string_view description) {
  return {std::move(name),
          [&device, description] { return read_log_entry<Read>(device, description); }};
}

task<std::vector<unsigned>> count_events(session& device) {
  static constexpr std::array counters{
      read_alarm_count::info.number, read_warning_count::info.number, read_fault_count::info.number,
      read_maintenance_count::info.number, read_calibration_count::info.number};
  std::vector<unsigned> counts;
  for (const std::uint16_t counter : counters) {
    const auto word = co_await modbus::as_unit(device).read(counter, 1);
    counts.push_back(word.at(0));
  }
  co_return counts;
}

task<> select_entry(session& device, unsigned index) {
  co_await device.execute(select_event{{static_cast<std::uint16_t>(index)}});
}

task<unsigned> selected_entry(session& device) {
  const auto selected = co_await device.execute(read_event_index{});
  co_return selected.index;
}

}  // namespace

task<std::vector<event>> read_events(session& device) {
  return hart::detail::download_events(
      {.logs = {log_of<read_alarm_event>(device, "alarm", "Gas alarm"),
                log_of<read_warning_event>(device, "warning", "Gas warning"),
                log_of<read_fault_event>(device, "fault", "Fault"),
                log_of<read_maintenance_event>(device, "maintenance", "Gas check"),
                log_of<read_calibration_event>(device, "calibration", "Calibration")},
       .read_counters = [&device] { return count_events(device); },
       .select = [&device](unsigned index) { return select_entry(device, index); },
       .read_index = [&device] { return selected_entry(device); }});
}

}  // namespace hart::ultima_opir5::detail

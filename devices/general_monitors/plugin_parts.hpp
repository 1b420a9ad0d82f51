#pragma once

#include <hart/devices/general_monitors.hpp>

#include "model/plugins/event_download.hpp"

namespace hart::general_monitors::detail {

/// The generic plugin, cut down to the universal commands and without procedures.
plugin universal_plugin(const device_model& model, std::string_view title);

/// That, with the shared commands and `set-clock`.
template <const device_model* Model>
plugin shared_plugin(std::string_view title) {
  plugin made = universal_plugin(*Model, title);
  made.add(command_list<clear_event_logs<Model>, write_clock<Model>, read_clock<Model>,
                        write_run_time<Model>, read_run_time<Model>, select_event<Model>,
                        read_event_index<Model>>());
  made.procedures = {any_procedure::of<set_clock<Model>>()};
  return made;
}

/// An event from a log entry's fields, of which all but the stamp's become its details.
event to_event(const event_stamp& stamp, const value& entry, std::string description);

/// Reads an entry by `Command`, whose reply derives from `event_stamp`.
template <command Command>
task<event> read_entry(session& device, std::string (*describe)(const typename Command::reply&)) {
  const auto entry = co_await device.execute(Command{});
  co_return to_event(entry, to_value(entry), describe(entry));
}

/// The log that `Command` reads. `describe` puts an entry into words.
template <command Command>
hart::detail::indexed_log log_of(session& device, std::string name,
                                 std::string (*describe)(const typename Command::reply&)) {
  return {std::move(name), [&device, describe] { return read_entry<Command>(device, describe); }};
}

template <const device_model* Model>
task<> select_index(session& device, unsigned index) {
  co_await device.execute(select_event<Model>{static_cast<std::uint8_t>(index)});
}

template <const device_model* Model>
task<unsigned> selected_index(session& device) {
  const auto selected = co_await device.execute(read_event_index<Model>{});
  co_return selected.index;
}

/// A plugin's `events`. `read_counters` gives them in the order of `logs`.
template <const device_model* Model>
task<std::vector<event>> download_logs(session& device, std::vector<hart::detail::indexed_log> logs,
                                       task<std::vector<unsigned>> (*read_counters)(session&)) {
  return hart::detail::download_events(
      {std::move(logs), [&device, read_counters] { return read_counters(device); },
       [&device](unsigned index) { return select_index<Model>(device, index); },
       [&device] { return selected_index<Model>(device); }, log_capacity});
}

}  // namespace hart::general_monitors::detail

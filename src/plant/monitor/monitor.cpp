#include "model/tasks/hooks.hpp"
#include "plant/monitor/alarm_memory.hpp"
#include "plant/monitor/watched_loop.hpp"

#include <set>

namespace hart::plant {
namespace {

value::record origin_as_record(const origin& source) {
  return {{"loop", {source.loop}},
          {"link", {source.link}},
          {"target", {source.target}},
          {"device", hart::detail::text_or_null(source.device)}};
}

}  // namespace

monitor::monitor(scheduler& clock, const plant_file& plant, monitor_options options) {
  // A reply that has already come still resumes its poll after the monitor has gone.
  const auto ended = std::make_shared<std::atomic<bool>>(false);
  hart::detail::silence_after(ended, options.on_sample);
  hart::detail::silence_after(ended, options.on_change);
  hart::detail::silence_after(ended, options.hart.trace);
  hart::detail::silence_after(ended, options.modbus.trace);
  stops_.emplace_back([ended] { *ended = true; });

  const auto shared = std::make_shared<const monitor_options>(std::move(options));
  std::vector<std::shared_ptr<detail::watched_loop>> loops;
  std::set<std::string> names;
  for (loop_entry entry : plant.loops) {
    if (entry.name.empty()) entry.name = entry.link.substr(0, entry.link.find('?'));
    if (!names.insert(entry.name).second) {
      throw error{
          errc::invalid_value,
          fmt::format("line {}: there are two loops {}: join them, or give each a name of its own",
                      entry.line, in_quotes(entry.name))};
    }
    loops.push_back(std::make_shared<detail::watched_loop>(clock, entry, shared));
  }
  // Loops that start together stay in step, and their replies would all arrive at once.
  constexpr std::chrono::milliseconds stagger{2};
  for (int started = 0; const auto& each : loops)
    stops_.push_back(each->start(clock.now() + stagger * started++));
}

monitor::~monitor() {
  for (const canceller& stop : stops_) stop();
}

urgency urgency_of(const sample& taken) {
  if (!taken.status.alarms.empty()) return urgency::alarm;
  if (taken.failure || taken.status.alarms_incomplete ||
      taken.status.category() >= health::function_check)
    return urgency::blind;
  const bool is_calm = taken.status.category() == health::good &&
                       !taken.status.has(detail::alarm_memory::maybe_latched);
  return is_calm ? urgency::calm : urgency::troubled;
}

value to_value(const origin& source, const sample& taken) {
  value::array values;
  for (const reading& each : taken.values) values.push_back(to_value(each));
  value::record known = std::get<value::record>(to_value(taken.status).data);
  known.insert(known.begin(), {{"source", {std::string{taken.from_burst ? "burst" : "poll"}}},
                               {"values", {std::move(values)}}});

  value::record members = origin_as_record(source);
  members.push_back(
      {"error", hart::detail::text_or_null(taken.failure ? taken.failure->what() : "")});
  for (auto& [name, member] : known)
    members.push_back({name, taken.failure ? value{} : std::move(member)});
  return {std::move(members)};
}

value to_value(const origin& source, const change& noticed) {
  value::record members = origin_as_record(source);
  members.insert(members.end(), {{"change", {name_of(noticed.kind)}},
                                 {"before", hart::detail::text_or_null(noticed.before)},
                                 {"after", {noticed.after}}});
  return {std::move(members)};
}

}  // namespace hart::plant

#include <hart/devices/general_monitors.hpp>
#include <hart/sim/general_monitors.hpp>

namespace hart::sim {
namespace {

namespace shared = general_monitors;

// Only the layouts matter here.
constexpr device_model either_model{"general-monitors"};

generic_options with_universal_commands(generic_options options) {
  options.hart_revision = 6;
  options.commands = {0,  1,  2,  3,  6,  7,  8,  9,  11, 12, 13,
                      14, 15, 16, 17, 18, 19, 20, 21, 22, 38, 48};
  return options;
}

date_time whole_seconds(const date_time& time) {
  return {time.date, {std::chrono::floor<std::chrono::seconds>(time.time.since_midnight)}};
}

}  // namespace

general_monitors_device::general_monitors_device(generic_options options)
    : generic_device{with_universal_commands(std::move(options))} {
  using clock_fields = shared::write_clock<&either_model>;
  using meter_fields = shared::write_run_time<&either_model>;
  using index_fields = shared::select_event<&either_model>;
  const handling no_setting{.guard = guard::none};

  set_times({std::chrono::year{2026} / 1 / 1}, std::chrono::days{30});
  on<shared::clear_event_logs<&either_model>>([this] {
    for (auto& entry : logs_) entry.second = {entry.second.details_size};
  });
  on<clock_fields>(
      [this](const clock_fields& asked) {
        set_times(asked.time, run_time());
        return asked;
      },
      no_setting);
  on<shared::read_clock<&either_model>>(
      [this] { return clock_fields{whole_seconds(device_time())}; });
  on<meter_fields>(
      [this](const meter_fields& asked) {
        set_times(device_time(), asked.run_time);
        return asked;
      },
      no_setting);
  on<shared::read_run_time<&either_model>>([this] { return meter_fields{run_time()}; });
  on<index_fields>([this](const index_fields& asked) {
    index_ = asked.index;
    return asked;
  });
  on<shared::read_event_index<&either_model>>([this] { return index_fields{index_}; });
}

// Neither detector bursts, so a turn to burst does nothing but move its time on.
void general_monitors_device::catch_up(time_point now) { next_burst(true, now); }

std::chrono::seconds general_monitors_device::run_time() const {
  constexpr std::chrono::seconds full_turn{std::int64_t{1} << 32};
  return (device_time() - meter_zero_) % full_turn;
}

std::uint16_t general_monitors_device::event_count(std::uint16_t log) const {
  return logs_.at(log).count;
}

void general_monitors_device::log_event(std::uint16_t log, bytes details,
                                        std::chrono::seconds age) {
  event_log& kept = logs_.at(log);
  bytes entry = encode_reply(
      shared::event_stamp{std::max(run_time() - age, {}), whole_seconds(device_time() + -age)});
  details.resize(kept.details_size);
  entry.insert(entry.end(), details.begin(), details.end());
  kept.entries.push_front(std::move(entry));
  if (kept.entries.size() > shared::log_capacity) kept.entries.pop_back();
  if (kept.count != std::numeric_limits<std::uint16_t>::max()) ++kept.count;
  event_happened = true;
}

void general_monitors_device::add_log(std::uint16_t log, std::size_t details_size) {
  logs_[log] = {details_size};
  on_raw(log, effect::read, [this, log](byte_view /*data*/) {
    const event_log& kept = logs_.at(log);
    if (index_ < kept.entries.size()) return kept.entries[index_];
    bytes blank = encode_reply(shared::event_stamp{{}, {std::chrono::year{2000} / 1 / 1}});
    blank.resize(blank.size() + kept.details_size);
    return blank;
  });
}

void general_monitors_device::restarted() {
  power_cycled = true;
  index_ = 0;
}

void general_monitors_device::set_times(const date_time& time, std::chrono::seconds meter) {
  meter_zero_ = time + -meter;
  set_device_time(time);
  power_cycled = false;
}

}  // namespace hart::sim

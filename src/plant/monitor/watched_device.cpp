#include "plant/monitor/watched_device.hpp"

#include <hart/commands/universal.hpp>

namespace hart::plant::detail {
namespace {

constexpr std::chrono::seconds set_up_interval{60};
constexpr std::chrono::seconds burst_life{2};

// The standard names suit only a device without a plugin of its own.
std::vector<reading> readings_in(const reply& published) try {
  std::vector<reading> found;
  const auto add = [&found](const char* name, const quantity& measured,
                            std::optional<variable_quality> quality = {}) {
    if (measured.unit != unit::not_used) found.push_back({name, with_symbol(measured), quality});
  };
  if (published.response_code != 0) return found;
  if (published.command == read_primary_variable::info.number)
    add("pv", decode<quantity>(published.data));
  if (published.command == read_dynamic_variables::info.number) {
    const auto all = decode<read_dynamic_variables::reply>(published.data);
    add("pv", all.pv);
    for (const auto& [name, other] : {std::pair{"sv", all.sv}, {"tv", all.tv}, {"qv", all.qv}}) {
      if (other) add(name, *other);
    }
    add("loop_current", {unit::milliamperes, all.loop_current});
  }
  if (published.command == read_device_variables::info.number) {
    constexpr std::array names{"pv", "sv", "tv", "qv"};
    const auto all = decode<read_device_variables::reply>(published.data);
    for (const variable_slot& slot : all.slots) {
      const bool is_dynamic =
          slot.code >= variable_code::primary && slot.code <= variable_code::quaternary;
      const std::string name = is_dynamic
                                   ? names.at(slot.code - std::size_t{variable_code::primary})
                                   : fmt::format("variable_{}", slot.code);
      add(name.c_str(), {slot.unit, slot.value}, slot.status.quality);
    }
  }
  return found;
} catch (const error&) {
  return {};
}

std::string alarms_in(const status_report& status) {
  std::vector<std::string_view> names;
  names.reserve(status.alarms.size());
  for (const process_alarm& each : status.alarms) names.emplace_back(each.name);
  if (!names.empty()) return fmt::to_string(fmt::join(names, ", "));
  return status.alarms_incomplete ? "unknown" : "none";
}

// The category with its causes, so that a second fault is a change too.
std::string health_in(const status_report& status) {
  status_report serious;
  std::ranges::copy_if(
      status.conditions, std::back_inserter(serious.conditions), [](const condition& each) {
        return each.category != health::good || each.name == "device_specific_status";
      });
  return to_string(serious);
}

}  // namespace

void watched_device::note(change_kind kind, std::string now) {
  std::string& known = known_[kind];
  if (known == now) return;
  const change noticed{kind, std::exchange(known, now), std::move(now)};
  if (options_->on_change) options_->on_change(source_, noticed);
}

task<> watched_device::check_set_up() {
  session& device = *session_;
  next_check_ = device.clock().now() + set_up_interval;
  if (device.identity().protocol == protocol::hart) {
    // The flag stays set until a master clears it, but the counter shows each further change.
    const auto found = co_await device.execute(read_unique_identifier{});
    const bool flagged =
        flags<device_status>{found.outcome.device_status}.has(device_status::configuration_changed);
    note(change_kind::configuration,
         fmt::format("{}{}", flagged ? "changed" : "unchanged",
                     found.change_counter ? fmt::format(", count {}", *found.change_counter) : ""));
  }
  value::record sensor;
  for (const setting& each : device.plugin().settings) {
    if (each.kind != setting_kind::must_match) continue;
    const result<value> found = co_await attempt(each.read(device));
    sensor.push_back({each.name, found.error().code() == errc::refused ? value{} : found.value()});
  }
  if (!sensor.empty()) note(change_kind::sensor, to_string(value{std::move(sensor)}));
}

task<sample> watched_device::take_sample() {
  if (!session_) {
    session_ = co_await find_();
    source_.device = session_->plugin().model.name;
    const device_identity& found = session_->identity();
    note(change_kind::identity,
         found.protocol == protocol::hart
             ? fmt::format("{} {}", source_.device,
                           make_unique_id(found.device_type, found.device_id))
             : source_.device);
  }
  session& device = *session_;
  sample taken;
  taken.status = co_await device.plugin().status(device);
  // At once, since a later read may fail.
  note(change_kind::alarm, alarms_in(taken.status));
  if (!status_ || to_string(*status_) != to_string(taken.status) ||
      device.clock().now() >= next_check_)
    co_await check_set_up();
  taken.from_burst = device.clock().now() < burst_fresh_until_;
  if (taken.from_burst) {
    taken.values = burst_values_;
  } else {
    const auto values = co_await attempt(device.plugin().read(device));
    if (values.error().code() == errc::refused) {
      taken.status.conditions.push_back(
          {"values_refused", health::out_of_specification, values.error().what(), {}});
    } else {
      taken.values = values.value();
    }
  }
  co_return taken;
}

task<bool> watched_device::poll() {
  const std::optional<std::uint8_t> byte_beforehand = burst_status_;
  const result<sample> taken = co_await hart::detail::attempt_anything(take_sample());
  co_await throw_if_interrupted();
  note(change_kind::contact, taken ? "answering" : "lost");
  if (taken) {
    status_ = taken->status;
    polled_burst_status_ = byte_beforehand;
    note(change_kind::health, health_in(*status_));
  } else {
    // Whatever answers next may be another device.
    session_.reset();
    status_.reset();
    burst_fresh_until_ = time_point::min();
  }
  if (options_->on_sample) options_->on_sample(source_, taken ? *taken : sample{taken.error()});
  co_return taken.has_value();
}

bool watched_device::on_burst(const address& sender, const reply& published) {
  if (!status_ || sender != address{make_unique_id(session_->identity().device_type,
                                                   session_->identity().device_id)})
    return false;
  // These two bits are kept for each master, and bursts name the masters in turn.
  constexpr std::uint8_t for_both_masters = 0x9F;
  const auto status_byte = static_cast<std::uint8_t>(published.device_status & for_both_masters);
  // The last poll's health must not be put beside values that it may no longer describe.
  if (std::exchange(burst_status_, status_byte) != status_byte) {
    burst_fresh_until_ = time_point::min();
    return true;
  }
  if (polled_burst_status_ != status_byte || session_->plugin().model.type != 0) return false;
  const sample taken{.values = readings_in(published), .status = *status_, .from_burst = true};
  if (taken.values.empty()) return false;
  if (taken.values.front().name == "pv") {
    burst_values_ = taken.values;
    burst_fresh_until_ = session_->clock().now() + burst_life;
  }
  if (options_->on_sample) options_->on_sample(source_, taken);
  return false;
}

}  // namespace hart::plant::detail

#include "plant/monitor/watched_device.hpp"

#include <hart/commands/universal.hpp>

#include "model/plugins/observation.hpp"

namespace hart::plant::detail {
namespace {

constexpr std::chrono::seconds set_up_interval{60};
constexpr std::chrono::seconds burst_life{2};
constexpr const char* set_up_unknown = "set_up_unknown";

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
    const additional_status beside{.extended_status = all.extended_status};
    hart::detail::mark_by_status(found, {standard_conditions({}, beside, false), {}});
  }
  hart::detail::mark_by_status_byte(found, published.device_status);
  return found;
} catch (const error&) {
  return {};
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

// A device that goes away in the middle of a poll is lost, and not unhealthy. So a read that
// failed counts only if the next poll fares the same.
void watched_device::note_health(status_report status) {
  const auto is_gap = [](const condition& each) {
    return each.name == hart::detail::values_unknown || each.name == set_up_unknown;
  };
  if (!std::exchange(had_gap_, std::ranges::any_of(status.conditions, is_gap))) {
    std::erase_if(status.conditions, is_gap);
  }
  note(change_kind::health, health_in(status));
}

task<> watched_device::check_set_up() {
  session& device = *session_;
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

task<> watched_device::find_device() {
  session_ = co_await find_();
  source_.device = session_->plugin().model.name;
  const device_identity& found = session_->identity();
  const std::string identity =
      found.protocol == protocol::hart
          ? fmt::format("{} {}", source_.device, make_unique_id(found.device_type, found.device_id))
          : source_.device;
  // Another device's alarms say nothing of whether this one's have cleared.
  if (identity != known_[change_kind::identity] && alarms_.has_any()) {
    alarms_ = {};
    known_.erase(change_kind::alarm);
  }
  note(change_kind::identity, identity);
}

task<sample> watched_device::take_sample() {
  if (!session_) co_await find_device();
  session& device = *session_;
  observation seen;
  seen.status = co_await device.plugin().status(device);
  // At once, since the later reads may take seconds.
  note(change_kind::alarm, alarms_.review(seen.status));
  const bool has_changed = !status_ || to_string(*status_) != to_string(seen.status);
  status_ = seen.status;
  if (has_changed || device.clock().now() >= next_check_) {
    const result<void> checked = co_await hart::detail::attempt_anything(check_set_up());
    co_await throw_if_interrupted();
    next_check_ = device.clock().now() + (checked ? set_up_interval : std::chrono::seconds{});
    if (!checked) {
      seen.status.conditions.push_back(
          {set_up_unknown,
           health::out_of_specification,
           fmt::format("Whether the set-up has changed is unknown: {}.", checked.error()),
           {}});
    }
  }
  const bool from_burst = device.clock().now() < burst_fresh_until_;
  if (from_burst) {
    seen.values = burst_values_;
    hart::detail::mark_by_status(seen.values, seen.status);
  } else {
    auto reading_on = hart::detail::observe_values(device, seen.status);
    seen = co_await reading_on;
  }
  co_return sample{{}, std::move(seen.values), std::move(seen.status), from_burst};
}

task<bool> watched_device::poll() {
  const std::optional<burst_status> beforehand = burst_status_;
  const result<sample> taken = co_await hart::detail::attempt_anything(take_sample());
  co_await throw_if_interrupted();
  note(change_kind::contact, taken ? "answering" : "lost");
  if (taken) {
    polled_burst_status_ = beforehand;
    note_health(taken->status);
  } else {
    // Whatever answers next may be another device.
    session_.reset();
    status_.reset();
    had_gap_ = false;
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
  burst_status shown = burst_status_.value_or(burst_status{});
  shown.device_status = static_cast<std::uint8_t>(published.device_status & for_both_masters);
  // An alert leaves the status byte as it is if "more status" is set already.
  if (published.command == read_device_variables::info.number && !published.data.empty()) {
    shown.extended_status = published.data.front();
  }
  // The last poll's health must not be put beside values that it may no longer describe.
  if (std::exchange(burst_status_, shown) != shown) {
    burst_fresh_until_ = time_point::min();
    return true;
  }
  if (polled_burst_status_ != shown || session_->plugin().model.type != 0) return false;
  sample taken{.values = readings_in(published), .status = *status_, .from_burst = true};
  if (taken.values.empty()) return false;
  hart::detail::mark_by_status(taken.values, taken.status);
  if (taken.values.front().name == "pv") {
    burst_values_ = taken.values;
    burst_fresh_until_ = session_->clock().now() + burst_life;
  }
  if (options_->on_sample) options_->on_sample(source_, taken);
  return false;
}

}  // namespace hart::plant::detail

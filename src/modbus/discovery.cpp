#include "modbus/discovery.hpp"

#include "modbus/bus_session.hpp"

namespace hart::modbus::detail {
namespace {

using plugin_list = std::vector<std::shared_ptr<const plugin>>;

plugin_list recognisers(const registry& plugins) {
  plugin_list found;
  for (const auto& each : plugins.all()) {
    if (each->model.protocol == protocol::modbus && each->recognise) found.push_back(each);
  }
  return found;
}

// A gateway answers for a unit that is not there.
bool is_from_gateway(const error& failure) {
  const auto code = exception_of(failure);
  return code == exception_code::gateway_path_unavailable ||
         code == exception_code::gateway_target_silent;
}

// Any other refusal says nothing of the unit's type.
bool shows_another_type(const error& failure) {
  const auto code = exception_of(failure);
  return code >= exception_code::illegal_function && code <= exception_code::illegal_data_value;
}

struct finding {
  std::shared_ptr<const plugin> recognised;
  bool answered = false;
};

// Fills in `found` as it goes, so that a failure leaves what is known.
task<> examine(std::shared_ptr<engine> link, unit_address unit, plugin_list candidates, bool probe,
               finding* found) {
  for (const auto& candidate : candidates) {
    bus_session device{link, unit, candidate, probe && !found->answered};
    auto asking = attempt(candidate->recognise(device));
    const result<bool> verdict = co_await asking;
    found->answered = found->answered || device.answered();
    if (verdict.has_error() && shows_another_type(verdict.error())) continue;
    if (!verdict.value()) continue;
    found->recognised = candidate;
    co_return;
  }
  if (found->answered) co_return;
  auto asking = link->transact({unit, read_holding_registers(0, 1), probe});
  const reply received = co_await asking;
  found->answered = true;
  try {
    registers_in(received);
  } catch (const error& failure) {
    if (!shows_another_type(failure)) throw;
  }
}

task<std::optional<scan_entry>> probe_unit(std::shared_ptr<engine> link, unit_address unit) {
  finding found;
  auto examining = attempt(examine(link, unit, recognisers(link->plugins()), true, &found));
  const result<void> outcome = co_await examining;
  scan_entry entry{unit};
  if (found.recognised) {
    entry.device = found.recognised->model.name;
    entry.device_type = found.recognised->model.type;
  }
  if (!outcome.has_error()) co_return entry;
  const error failure = outcome.error();
  const errc code = failure.code();
  if ((code == errc::no_reply && !found.answered) || is_from_gateway(failure)) {
    co_return std::nullopt;
  }
  if (code != errc::no_reply && code != errc::damaged_reply && code != errc::malformed_reply &&
      code != errc::refused) {
    outcome.value();
  }
  entry.problem = failure.what();
  co_return entry;
}

}  // namespace

task<std::shared_ptr<session>> identify(std::shared_ptr<engine> link, unit_address unit,
                                        std::string plugin_name) {
  check_unit(unit);
  plugin_list candidates = recognisers(link->plugins());
  if (!plugin_name.empty()) {
    auto named = link->plugins().named(plugin_name);
    plugin_name = named->model.name;
    if (named->model.protocol != protocol::modbus) {
      throw error{errc::wrong_device,
                  fmt::format("{} is a HART device, and this is a Modbus link", plugin_name)};
    }
    if (!named->recognise) co_return std::make_shared<bus_session>(link, unit, named, false);
    candidates.assign(1, named);
  }
  finding found;
  auto examining = examine(link, unit, std::move(candidates), false, &found);
  co_await examining;
  if (found.recognised) {
    co_return std::make_shared<bus_session>(link, unit, found.recognised, false);
  }
  if (plugin_name.empty()) plugin_name = "a known device";
  throw error{errc::wrong_device,
              fmt::format("unit {} answers, but is not {}: check the address, or use raw requests",
                          unit, plugin_name)};
}

task<std::vector<scan_entry>> scan(std::shared_ptr<engine> link, scan_options range) {
  check_unit(range.from);
  check_unit(range.to);
  if (range.from.number > range.to.number) {
    throw error{errc::invalid_value,
                fmt::format("a scan runs upwards, not from unit {} to {}", range.from, range.to)};
  }
  std::vector<scan_entry> found;
  for (unit_address unit = range.from; unit.number <= range.to.number; ++unit.number) {
    if (range.on_progress) range.on_progress(unit);
    auto entry = co_await probe_unit(link, unit);
    if (entry) found.push_back(std::move(*entry));
  }
  co_return found;
}

scan_result result_of(const scan_entry& entry) {
  return {.address = entry.address.number,
          .device = entry.device,
          .device_type = entry.device_type,
          .problem = entry.problem};
}

}  // namespace hart::modbus::detail

namespace hart::modbus {

value to_value(const scan_entry& entry) { return to_value(detail::result_of(entry)); }

std::string to_string(const scan_entry& entry) {
  return fmt::format("unit {}: {}{}", entry.address,
                     entry.device.empty() ? "unknown" : entry.device,
                     entry.problem.empty() ? "" : ", " + entry.problem);
}

}  // namespace hart::modbus

#include "links/either/either_link.hpp"

#include "links/hart/channels.hpp"
#include "links/modbus/buses.hpp"
#include "master/discovery.hpp"
#include "master/identification.hpp"
#include "modbus/discovery.hpp"

namespace hart::detail {
namespace {

using bus_engine = modbus::detail::engine;
using detail::result_of;
using modbus::detail::result_of;

// To be tried in turn.
std::vector<device_selector> selectors_of(const device_choice& wanted) {
  if (wanted.uid) return {parse_unique_id(*wanted.uid)};
  if (wanted.tag) return selectors_for_tag(*wanted.tag);
  return {polling_address{wanted.address.value_or(0)}};
}

task<std::shared_ptr<session>> find_on(std::shared_ptr<engine> loop, device_choice wanted) {
  check_choice(wanted, protocol::hart, loop->plugins());
  result<std::shared_ptr<session>> found = error{};
  for (const device_selector& selector : selectors_of(wanted)) {
    auto asking = attempt(identify(loop, selector, wanted.plugin));
    found = co_await asking;
    if (found.error().code() != errc::no_reply) break;
  }
  co_return found.value();
}

task<std::shared_ptr<session>> find_on(std::shared_ptr<bus_engine> bus, device_choice wanted) {
  check_choice(wanted, protocol::modbus, bus->plugins());
  auto asking = modbus::detail::identify(bus, {wanted.address.value_or(1)}, wanted.plugin);
  co_return co_await asking;
}

template <class Options, class Engine>
task<std::vector<scan_result>> scan_on(std::shared_ptr<Engine> link, scan_range range) {
  Options addresses;
  const unsigned from = addresses.from.number = range.from.value_or(addresses.from.number);
  const unsigned to = addresses.to.number = range.to.value_or(addresses.to.number);
  if (range.on_progress) {
    addresses.on_progress = [&](auto next) {
      range.on_progress(next.number, (next.number - from) / (to - from + 1.0));
    };
  }
  const auto entries = co_await scan(link, addresses);
  std::vector<scan_result> found;
  found.reserve(entries.size());
  for (const auto& each : entries) found.push_back(result_of(each));
  co_return found;
}

task<> listen_on(std::shared_ptr<engine> loop, burst_handler on_burst, duration span) {
  if (!loop) throw error{errc::invalid_link, "this works on a HART link, not on Modbus"};
  auto listening = span == duration::max() ? loop->listen(std::move(on_burst))
                                           : listen_for(loop, std::move(on_burst), span);
  co_await listening;
}

task<reply> transact_on(std::shared_ptr<bus_engine> bus, unsigned unit, request sent) {
  if (!bus) throw error{errc::invalid_link, "this needs a modbus-rtu: link"};
  auto sending = bus->transact({{unit}, std::move(sent)});
  co_return co_await sending;
}

}  // namespace

void check_choice(const device_choice& wanted, protocol spoken, const registry& plugins) {
  if ((wanted.address ? 1 : 0) + (wanted.tag ? 1 : 0) + (wanted.uid ? 1 : 0) > 1) {
    throw error{errc::invalid_value, "give only one of address, tag and uid"};
  }
  if (!wanted.plugin.empty()) {
    const device_model& named = plugins.named(wanted.plugin)->model;
    if (named.protocol != spoken) {
      throw error{errc::wrong_device,
                  fmt::format("{} does not speak the protocol of this link: it needs a {} link",
                              named.name, spoken == protocol::hart ? "modbus-rtu:" : "HART")};
    }
  }
  if (spoken == protocol::hart) {
    question_for(selectors_of(wanted).front());
    return;
  }
  const unsigned unit = wanted.address.value_or(1);
  if (wanted.tag || wanted.uid || unit == 0 || unit > modbus::unit_address::highest) {
    throw error{errc::invalid_value,
                fmt::format("a Modbus unit is chosen by an address from 1 to 247{}",
                            wanted.address ? "" : ", as it has no tag or unique id")};
  }
}

either_link::either_link(const std::shared_ptr<scheduler>& clock, std::string_view link,
                         master_options options, bool any_thread)
    : loop_{make_engine(clock, link, std::move(options))} {
  if (any_thread) loop_ = released_on(clock, std::move(loop_));
}

either_link::either_link(const std::shared_ptr<scheduler>& clock, std::string_view link,
                         modbus::master_options options, bool any_thread)
    : bus_{modbus::detail::make_engine(clock, link, std::move(options))} {
  if (any_thread) bus_ = released_on(clock, std::move(bus_));
}

protocol either_link::protocol() const noexcept {
  return loop_ ? protocol::hart : protocol::modbus;
}

engine_base& either_link::base() const noexcept {
  if (loop_) return *loop_;
  return *bus_;
}

task<std::shared_ptr<session>> either_link::find(device_choice wanted) const {
  return loop_ ? find_on(loop_, std::move(wanted)) : find_on(bus_, std::move(wanted));
}

task<std::vector<scan_result>> either_link::scan(scan_range range) const {
  return loop_ ? scan_on<scan_options>(loop_, std::move(range))
               : scan_on<modbus::scan_options>(bus_, std::move(range));
}

task<> either_link::listen(burst_handler on_burst, duration span) const {
  return listen_on(loop_, std::move(on_burst), span);
}

task<reply> either_link::transact(unsigned unit, request sent) const {
  return transact_on(bus_, unit, std::move(sent));
}

std::variant<link_counters, modbus::link_counters> either_link::counters() const {
  if (loop_) return loop_->counters();
  return bus_->counters();
}

}  // namespace hart::detail

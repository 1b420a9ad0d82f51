#include "plant/monitor/watched_loop.hpp"

#include "master/discovery.hpp"
#include "master/identification.hpp"
#include "modbus/discovery.hpp"

#include <set>

namespace hart::plant::detail {
namespace {

using namespace std::chrono_literals;

// A silent device takes its loop for seconds, which the others on it need.
constexpr duration retry_interval = 5s;

template <class Options>
Options read_only(Options options) {
  options.read_only = true;
  return options;
}

std::string target_of(const device_entry& entry, unsigned usual_address) {
  if (entry.uid) return to_string(*entry.uid);
  return entry.tag.value_or(std::to_string(entry.address.value_or(usual_address)));
}

void check_plugin(const device_entry& entry, const registry& plugins, protocol spoken) {
  if ((entry.address ? 1 : 0) + (entry.tag ? 1 : 0) + (entry.uid ? 1 : 0) > 1) {
    throw error{errc::invalid_value, "give only one of address, tag and uid"};
  }
  if (entry.plugin.empty() || plugins.named(entry.plugin)->model.protocol == spoken) return;
  throw error{errc::wrong_device,
              fmt::format("{} does not speak the protocol of this link", entry.plugin)};
}

task<std::shared_ptr<session>> find_by_any(std::shared_ptr<hart::detail::engine> link,
                                           std::vector<device_selector> selectors,
                                           std::string plugin) {
  result<std::shared_ptr<session>> found = error{};
  for (const device_selector& selector : selectors) {
    auto asking = attempt(hart::detail::identify(link, selector, plugin));
    found = co_await asking;
    if (found.error().code() != errc::no_reply) break;
  }
  co_return found.value();
}

watched_device::finder finder_on(const std::shared_ptr<hart::detail::engine>& link,
                                 const device_entry& entry) {
  check_plugin(entry, link->plugins(), protocol::hart);
  std::vector<device_selector> selectors{polling_address{entry.address.value_or(0)}};
  if (entry.uid) selectors = {*entry.uid};
  if (entry.tag) selectors = hart::detail::selectors_for_tag(*entry.tag);
  hart::detail::question_for(selectors.front());  // Throws if no device could match.
  return [link, selectors, plugin = entry.plugin] { return find_by_any(link, selectors, plugin); };
}

watched_device::finder finder_on(const std::shared_ptr<modbus::detail::engine>& link,
                                 const device_entry& entry) {
  check_plugin(entry, link->plugins(), protocol::modbus);
  const modbus::unit_address unit{entry.address.value_or(1)};
  if (entry.tag || entry.uid || unit.number == 0 || unit.number > modbus::unit_address::highest) {
    throw error{errc::invalid_value, "a Modbus unit is chosen by an address from 1 to 247"};
  }
  return
      [link, unit, plugin = entry.plugin] { return modbus::detail::identify(link, unit, plugin); };
}

}  // namespace

watched_loop::watched_loop(scheduler& clock, const loop_entry& entry,
                           const std::shared_ptr<const monitor_options>& options)
    : clock_{clock},
      interval_{entry.interval},
      alarm_{clock.make_timer([this] { std::exchange(resting_, {})({}); })} {
  std::size_t line = entry.line;
  const auto watch = [&](const auto& link, unsigned usual_address) {
    close_ = [link] { link->close(); };
    std::set<std::string> targets;
    for (const device_entry& device :
         entry.devices.empty() ? std::vector{device_entry{.line = line}} : entry.devices) {
      line = device.line;
      origin source{
          entry.name, to_string(link_string{entry.link}), target_of(device, usual_address), {}};
      if (!targets.insert(source.target).second)
        throw error{errc::invalid_value,
                    fmt::format("this loop has device {} twice", in_quotes(source.target))};
      turns_.push_back({{std::move(source), finder_on(link, device), options}});
    }
  };
  try {
    const std::shared_ptr<scheduler> borrowed{std::shared_ptr<void>{}, &clock};
    const link_string link{entry.link};
    if (link.scheme() == "modbus-rtu" ||
        (options->protocol_of && options->protocol_of(link) == protocol::modbus)) {
      watch(std::make_shared<modbus::detail::engine>(borrowed, entry.link,
                                                     read_only(options->modbus)),
            1);
    } else {
      const auto loop =
          std::make_shared<hart::detail::engine>(borrowed, entry.link, read_only(options->hart));
      listen_ = [loop](burst_handler on_burst) { return loop->listen(std::move(on_burst)); };
      watch(loop, 0);
    }
  } catch (const error& fault) {
    throw error{fault.code(), fmt::format("line {}: {}", line, fault)};
  }
}

canceller watched_loop::start(time_point first_poll) {
  for (turn& each : turns_) each.due = first_poll;
  const auto keep_alive = [self = shared_from_this()](const result<void>& /*ended*/) {};
  const canceller polling = spawn(poll_forever(), keep_alive);
  const canceller listening = listen_ ? spawn(listen_forever(), keep_alive) : canceller{};
  return [polling, listening, close = close_] {
    polling();
    if (listening) listening();
    close();
  };
}

task<> watched_loop::rest_until(time_point moment) {
  auto waiting = wait_for<void>([this, moment](completion<void> done) -> canceller {
    resting_ = std::move(done);
    alarm_->expire_at(moment);
    return [this] { alarm_->expire_at(clock_.now()); };
  });
  co_await waiting;
}

// It always rests, if for no time, so that a link that answers at once lets the others run.
task<> watched_loop::poll_forever() {
  for (;;) {
    co_await rest_until(
        std::max(std::ranges::min_element(turns_, {}, &turn::due)->due, clock_.now()));
    turn& next = *std::ranges::min_element(turns_, {}, &turn::due);
    const time_point now = clock_.now();
    // On a steady beat, unless it has fallen behind.
    next.due = (now - next.due < interval_ / 2 ? next.due : now) + interval_;
    const bool answered = co_await next.device.poll();
    if (!answered) next.due = clock_.now() + std::max(interval_, retry_interval);
  }
}

task<> watched_loop::listen_forever() {
  const burst_handler use = [this](const address& sender, const reply& published) {
    on_burst(sender, published);
    return true;
  };
  for (;;) {
    auto listening = attempt(listen_(use));
    co_await listening;
    co_await sleep_for(clock_, retry_interval);
  }
}

void watched_loop::on_burst(const address& sender, const reply& published) {
  for (turn& each : turns_) {
    if (!each.device.on_burst(sender, published)) continue;
    each.due = clock_.now();
    if (resting_) alarm_->expire_at(each.due);
  }
}

}  // namespace hart::plant::detail

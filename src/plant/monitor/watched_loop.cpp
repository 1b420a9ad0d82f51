#include "plant/monitor/watched_loop.hpp"

#include "links/either/either_link.hpp"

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

hart::detail::either_link link_of(scheduler& clock, const std::string& text,
                                  const monitor_options& options) {
  const link_string link{text};
  const bool is_modbus = link.scheme() == "modbus-rtu" ||
                         (options.protocol_of && options.protocol_of(link) == protocol::modbus);
  if (is_modbus) return {hart::detail::borrowed(clock), text, read_only(options.modbus)};
  return {hart::detail::borrowed(clock), text, read_only(options.hart)};
}

device_choice choice_of(const device_entry& entry) {
  device_choice wanted{entry.address, entry.tag, {}, entry.plugin};
  if (entry.uid) wanted.uid = to_string(*entry.uid);
  return wanted;
}

std::string target_of(const device_choice& wanted, unsigned first_address) {
  return wanted.uid.value_or(
      wanted.tag.value_or(std::to_string(wanted.address.value_or(first_address))));
}

}  // namespace

watched_loop::watched_loop(scheduler& clock, const loop_entry& entry,
                           const std::shared_ptr<const monitor_options>& options)
    : clock_{clock},
      interval_{entry.interval},
      alarm_{clock.make_timer([this] { std::exchange(resting_, {})({}); })} {
  std::size_t line = entry.line;
  try {
    const hart::detail::either_link link = link_of(clock, entry.link, *options);
    close_ = [link] { link.base().close(); };
    if (link.protocol() == protocol::hart) {
      listen_ = [link](burst_handler use) { return link.listen(std::move(use), duration::max()); };
    }
    std::set<std::string> targets;
    for (const device_entry& device :
         entry.devices.empty() ? std::vector{device_entry{.line = line}} : entry.devices) {
      line = device.line;
      const device_choice wanted = choice_of(device);
      origin source{entry.name,
                    to_string(link_string{entry.link}),
                    target_of(wanted, link.first_address()),
                    {}};
      if (!targets.insert(source.target).second)
        throw error{errc::invalid_value,
                    fmt::format("this loop has device {} twice", in_quotes(source.target))};
      hart::detail::check_choice(wanted, link.protocol(), link.base().plugins());
      turns_.push_back(
          {{std::move(source), [link, wanted] { return link.find(wanted); }, options}});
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

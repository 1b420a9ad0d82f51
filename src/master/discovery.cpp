#include "master/discovery.hpp"

#include <hart/commands/universal.hpp>

#include "master/device_session.hpp"
#include "master/sub_devices.hpp"

namespace hart {
namespace detail {
namespace {

// Fills in what an entry lacks, or else its problem. `finding` identifies the device.
task<std::optional<found_device>> complete(std::shared_ptr<engine> link, scan_entry& entry,
                                           task<found_device> finding) {
  std::optional<found_device> found;
  try {
    found = co_await finding;
    entry.identity = found->identity;
    const auto device = make_session(link, *found);
    entry.device = device->plugin().model.name;
    const auto tagged = co_await device->execute(read_tag{});
    entry.tag = tagged.tag.str();
  } catch (const error& failure) {
    if (!concerns_one_device(failure)) throw;
    entry.problem = failure.what();
  }
  co_return found;
}

task<found_device> unless_answered(engine& link, result<found_device> first_try,
                                   polling_address address) {
  if (first_try || !concerns_one_device(first_try.error())) co_return first_try.value();
  auto with_retries = ask_identity(link, question_for(address));
  co_return co_await with_retries;
}

task<result<found_device>> ask_once(engine& link, polling_address address) {
  exchange once = question_for(address);
  if (!link.has_one_peer()) once.retries = 0;
  return attempt(ask_identity(link, std::move(once)));
}

task<> probe(std::shared_ptr<engine> link, polling_address address,
             std::vector<scan_entry>& entries) {
  const result<found_device> first_try = co_await ask_once(*link, address);
  if (first_try.error().code() == errc::no_reply) {
    if (link->has_one_peer()) first_try.value();
    co_return;
  }
  auto completing = complete(link, entries.emplace_back(scan_entry{address}),
                             unless_answered(*link, first_try, address));
  const auto found = co_await completing;
  if (!found) co_return;
  const auto behind = co_await attempt(list_sub_devices(link, *found));
  if (behind.has_error() && concerns_one_device(behind.error())) {
    entries.back().problem = behind.error().what();
    co_return;
  }
  for (const read_sub_device::reply& listed : behind.value()) {
    scan_entry& entry = entries.emplace_back(
        scan_entry{.address = address, .tag = listed.long_tag.str(), .sub_device = listed.index});
    co_await complete(link, entry, reach_sub_device(*link, *found, listed));
  }
}

task<std::optional<found_device>> find_behind_address_0(std::shared_ptr<engine> link,
                                                        device_selector selector) {
  const result<found_device> peer = co_await ask_once(*link, polling_address{0});
  if (peer.has_error() && concerns_one_device(peer.error())) co_return std::nullopt;
  co_return co_await find_sub_device(link, peer.value(), selector);
}

// A loop is asked first, and a gateway's list only if nothing answers. Where the link ends in one
// peer it is the other way round, since a gateway may ignore what is not addressed to it.
task<found_device> find(std::shared_ptr<engine> link, device_selector selector) {
  const exchange question = question_for(selector);
  const bool may_be_behind = !std::holds_alternative<polling_address>(selector);
  std::optional<found_device> behind;
  if (may_be_behind && link->has_one_peer())
    behind = co_await find_behind_address_0(link, selector);
  if (behind) co_return *behind;

  auto asking = attempt(ask_identity(*link, question));
  const result<found_device> found = co_await asking;
  if (!may_be_behind || found.error().code() != errc::no_reply) co_return found.value();
  if (!link->has_one_peer()) behind = co_await find_behind_address_0(link, selector);
  if (behind) co_return *behind;
  if (question.destination != address{broadcast_address}) found.value();
  throw error{errc::no_reply,
              "no device answered to that tag: check its spelling, or scan the loop"};
}

}  // namespace

task<std::shared_ptr<session>> identify(std::shared_ptr<engine> link, device_selector selector,
                                        std::string plugin_name) {
  // An unknown name is refused before anything is sent.
  if (!plugin_name.empty()) plugin_name = link->plugins().named(plugin_name)->model.name;
  const found_device found = co_await find(link, selector);
  co_return make_session(link, found, plugin_name);
}

task<std::vector<scan_entry>> scan(std::shared_ptr<engine> link, scan_options range) {
  // These throw for an address that cannot exist.
  question_for(range.from);
  question_for(range.to);
  if (range.from.number > range.to.number) {
    throw error{errc::invalid_value,
                fmt::format("the scan cannot run from {} down to {}", range.from, range.to)};
  }
  if (link->has_one_peer()) range.to = range.from;
  std::vector<scan_entry> found;
  for (polling_address address = range.from; address.number <= range.to.number; ++address.number) {
    if (range.on_progress) range.on_progress(address);
    co_await probe(link, address, found);
  }
  co_return found;
}

task<> listen_for(std::shared_ptr<engine> link, burst_handler on_burst, duration span) {
  auto listening = attempt(with_time_limit(link->clock(), span, link->listen(std::move(on_burst))));
  const result<void> ended = co_await listening;
  if (ended.error().code() != errc::timed_out) ended.value();
}

scan_result result_of(const scan_entry& entry) {
  scan_result found{.address = entry.address.number,
                    .sub_device = entry.sub_device,
                    .device = entry.device,
                    .tag = entry.tag,
                    .problem = entry.problem};
  if (const auto& known = entry.identity) {
    found.manufacturer = manufacturer_name(known->manufacturer_id());
    found.device_type = known->device_type;
    found.uid = to_string(known->long_address());
    found.hart_revision = known->hart_revision;
  }
  return found;
}

}  // namespace detail

value to_value(const scan_entry& entry) { return to_value(detail::result_of(entry)); }

std::string to_string(const scan_entry& entry) { return to_string(to_value(entry)); }

}  // namespace hart

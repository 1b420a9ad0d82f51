#include "serve/sub_device_list.hpp"

#include <hart/commands/universal.hpp>

#include "master/device_session.hpp"
#include "master/sub_devices.hpp"

namespace hart::detail::ip {

const sub_device_list::entry* sub_device_list::find(const address& where) const {
  const auto* polled = std::get_if<polling_address>(&where);
  const auto found = std::ranges::find_if(entries_, [&](const entry& each) {
    return polled != nullptr ? each.found.polled_at == polled->number
                             : address{each.found.identity.long_address()} == where;
  });
  return found == entries_.end() ? nullptr : &*found;
}

task<> sub_device_list::add(found_device found) {
  entry added{found};
  const auto device = make_session(link_, found);
  if (found.identity.hart_revision >= 6) {
    const auto tagged = co_await attempt(device->execute(read_long_tag{}));
    if (tagged) added.long_tag = tagged->long_tag;
  } else {
    const auto tagged = co_await attempt(device->execute(read_tag{}));
    if (tagged) added.long_tag = tagged->tag;
  }
  const auto known = std::ranges::find_if(entries_, [&found](const entry& each) {
    return each.found.identity.long_address() == found.identity.long_address() ||
           (found.polled_at && each.found.polled_at == found.polled_at);
  });
  (known == entries_.end() ? entries_.emplace_back() : *known) = added;
}

task<found_device> sub_device_list::poll(polling_address address, std::optional<unsigned> retries) {
  exchange question = question_for(address);
  question.retries = retries;
  auto asking = ask_identity(*link_, question);
  const found_device found = co_await asking;
  co_await add(found);
  co_return found;
}

task<> sub_device_list::probe(polling_address address) {
  result<found_device> found = co_await attempt(poll(address, 0));
  if (found.has_error() && found.error().code() != errc::no_reply)
    found = co_await attempt(poll(address));
  const auto behind = co_await list_sub_devices(link_, found.value());
  for (const read_sub_device::reply& listed : behind) {
    const auto reached = co_await attempt(reach_sub_device(*link_, *found, listed));
    if (reached) co_await add(*reached);
  }
}

task<> sub_device_list::scan(polling_address last) {
  constexpr unsigned last_usual_address = 15;
  if (link_->has_one_peer()) last = {};
  for (polling_address next{}; next.number <= last.number;) {
    const result<void> outcome = co_await attempt(probe(next));
    if (outcome || concerns_one_device(outcome.error())) {
      usable_ = usable_ || next.number == std::min(last.number, last_usual_address);
      ++next.number;
    } else {
      co_await sleep_for(link_->clock(), std::chrono::seconds{2});
    }
  }
}

}  // namespace hart::detail::ip

#include "master/sub_devices.hpp"

#include <hart/commands/universal.hpp>

#include "master/device_session.hpp"

#include <boost/algorithm/string/trim.hpp>

namespace hart::detail {
namespace {

using listing = read_sub_device::reply;

unique_id id_of(const listing& listed) {
  return make_unique_id(listed.device_type, listed.device_id);
}

bool is_listed_as(const listing& listed, const device_selector& selector) {
  if (const auto* id = std::get_if<unique_id>(&selector)) return *id == id_of(listed);
  const auto* wanted = std::get_if<long_tag>(&selector);
  return wanted != nullptr &&
         boost::algorithm::trim_right_copy(listed.long_tag.str()) == wanted->text.view();
}

// The list has no short tags, so each device is asked. One that is silent is passed over.
task<bool> has_tag(std::shared_ptr<engine> link, found_device gateway, listing listed,
                   text wanted) {
  try {
    const found_device found = co_await reach_sub_device(*link, gateway, listed);
    const auto device = make_session(link, found);
    const auto tagged = co_await device->execute(read_tag{});
    co_return tagged.tag.view() == boost::algorithm::trim_right_copy(wanted.str());
  } catch (const error& failure) {
    if (!concerns_one_device(failure)) throw;
  }
  co_return false;
}

}  // namespace

task<std::vector<listing>> list_sub_devices(std::shared_ptr<engine> link, found_device gateway) {
  std::vector<listing> all;
  if (!is_gateway(gateway.identity)) co_return all;
  const auto system = make_session(link, gateway);
  const auto size = co_await system->unless_refused(read_io_capabilities{});
  for (std::uint16_t index = 1; size && index < size->devices; ++index) {
    const auto listed = co_await system->unless_refused(read_sub_device{index});
    if (listed) all.push_back(static_cast<const listing&>(*listed));
  }
  co_return all;
}

task<found_device> reach_sub_device(engine& link, found_device gateway, listing listed) {
  exchange question = question_for(id_of(listed));
  question.via = {gateway.identity.long_address(), listed.card, listed.channel,
                  preambles_for(gateway.identity)};
  auto forwarding = attempt(ask_identity(link, question));
  const result<found_device> found = co_await forwarding;
  if (found.error().code() != errc::refused) co_return found.value();
  question.via.reset();
  auto asking = ask_identity(link, question);
  co_return co_await asking;
}

task<std::optional<found_device>> find_sub_device(std::shared_ptr<engine> link,
                                                  found_device gateway, device_selector selector) {
  const std::vector<listing> all = co_await list_sub_devices(link, gateway);
  std::vector<listing> matches;
  for (const listing& listed : all) {
    bool matched = is_listed_as(listed, selector);
    if (const auto* wanted = std::get_if<tag>(&selector))
      matched = co_await has_tag(link, gateway, listed, wanted->text);
    if (matched) matches.push_back(listed);
  }
  if (matches.empty()) co_return std::nullopt;
  if (matches.size() > 1) {
    throw error{
        errc::invalid_value,
        fmt::format(
            "{} devices behind the gateway match, such as {} and {}: choose one by its unique id",
            matches.size(), id_of(matches[0]), id_of(matches[1]))};
  }
  co_return co_await reach_sub_device(*link, gateway, matches.front());
}

}  // namespace hart::detail

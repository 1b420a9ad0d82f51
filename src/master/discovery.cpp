#include "master/discovery.hpp"

#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

#include "master/device_session.hpp"

namespace hart {
namespace detail {
namespace {

void check(polling_address address) {
  if (address.number <= polling_address::highest) return;
  throw error{errc::value_too_large,
              fmt::format("there is no polling address {}: they run from 0 to 63", address)};
}

struct question_for {
  exchange operator()(polling_address address) const {
    check(address);
    return {.destination = address, .request = make_request(read_unique_identifier{})};
  }
  exchange operator()(unique_id id) const {
    if (id == broadcast_address || id.bits >> 38U != 0) {
      throw error{errc::invalid_value,
                  fmt::format("{} is not a unique id: they run from 0000000001 to 3FFFFFFFFF", id)};
    }
    return {.destination = id, .request = make_request(read_unique_identifier{})};
  }
  exchange operator()(const tag& wanted) const {
    return {.destination = broadcast_address,
            .request = make_request(identify_by_tag{wanted.text})};
  }
  exchange operator()(const long_tag& wanted) const {
    return {.destination = broadcast_address,
            .request = make_request(identify_by_long_tag{wanted.text})};
  }
};

task<identity> ask_identity(engine& link, exchange question) {
  auto asking = link.transact(std::move(question));
  const reply received = co_await asking;
  if (const std::uint8_t code = received.response_code; is_refusal(code)) {
    throw error::refusal(code, fmt::format("the device refused to identify itself with code {}: {}",
                                           code, standard_meaning(code)));
  }
  const auto found = decode<identity>(received.data);
  // Its long address would be the broadcast address, or one that it does not answer to.
  if (found.hart_revision < 5 || found.long_address() == broadcast_address) {
    throw error{
        errc::malformed_reply,
        fmt::format("the device (HART revision {}) has no long address", found.hart_revision)};
  }
  co_return found;
}

bool concerns_one_address(const error& failure) {
  const errc code = failure.code();
  return code == errc::no_reply || code == errc::damaged_reply || code == errc::damaged_request ||
         code == errc::malformed_reply || failure.kind() == error_kind::refusal;
}

task<std::optional<scan_entry>> probe(std::shared_ptr<engine> link, polling_address address) {
  exchange once = question_for{}(address);
  once.retries = 0;
  auto first_try = attempt(ask_identity(*link, once));
  result<identity> found = co_await first_try;
  if (found.has_error() && found.error().code() == errc::no_reply) co_return std::nullopt;

  scan_entry entry{address};
  try {
    if (found.has_error() && concerns_one_address(found.error())) {
      auto with_retries = ask_identity(*link, question_for{}(address));
      found = co_await with_retries;
    }
    entry.identity = found.value();
    const auto device = make_session(link, *found, link->plugins().for_type(found->device_type), address.number);
    entry.device = device->plugin().model.name;
    const auto tagged = co_await device->execute(read_tag{});
    entry.tag = tagged.tag.str();
  } catch (const error& failure) {
    if (!concerns_one_address(failure)) throw;
    entry.problem = failure.what();
  }
  co_return entry;
}

}  // namespace

task<std::shared_ptr<session>> identify(std::shared_ptr<engine> link, device_selector selector,
                                        std::string plugin_name) {
  // An unknown name is refused before anything is sent.
  if (!plugin_name.empty()) plugin_name = link->plugins().named(plugin_name)->model.name;
  const exchange question = std::visit(question_for{}, selector);
  auto asking = attempt(ask_identity(*link, question));
  const result<identity> found = co_await asking;
  if (found.has_error() && found.error().code() == errc::no_reply &&
      question.destination == address{broadcast_address}) {
    throw error{errc::no_reply,
                "no device answered to that tag: check its spelling, or scan the loop"};
  }
  const auto* polled = std::get_if<polling_address>(&selector);
  co_return make_session(link, found.value(),
                         link->plugins().bind(found.value().device_type, plugin_name), polled != nullptr ? std::optional{polled->number} : std::nullopt);
}

task<std::vector<scan_entry>> scan(std::shared_ptr<engine> link, scan_options range) {
  check(range.from);
  check(range.to);
  if (range.from.number > range.to.number) {
    throw error{errc::invalid_value,
                fmt::format("the scan cannot run from {} down to {}", range.from, range.to)};
  }
  std::vector<scan_entry> found;
  for (polling_address address = range.from; address.number <= range.to.number; ++address.number) {
    if (range.on_progress) range.on_progress(address);
    auto entry = co_await probe(link, address);
    if (entry) found.push_back(std::move(*entry));
  }
  co_return found;
}

task<> listen_for(std::shared_ptr<engine> link, burst_handler on_burst, duration span) {
  auto listening = attempt(with_time_limit(link->clock(), span, link->listen(std::move(on_burst))));
  const result<void> ended = co_await listening;
  if (ended.error().code() != errc::timed_out) ended.value();
}

}  // namespace detail

value to_value(const scan_entry& entry) {
  const auto words = [](std::string_view known) { return text_or_null(std::string{known}); };
  const auto& found = entry.identity;
  return {value::record{
      {"address", {std::int64_t{entry.address.number}}},
      {"device", words(entry.device)},
      {"manufacturer", words(found ? manufacturer_name(found->manufacturer_id()) : "")},
      {"device_type", found ? value{std::int64_t{found->device_type}} : value{}},
      {"unique_id", words(found ? to_string(found->long_address()) : "")},
      {"hart_revision", found ? value{std::int64_t{found->hart_revision}} : value{}},
      {"tag", words(entry.tag)},
      {"problem", words(entry.problem)}}};
}

std::string to_string(const scan_entry& entry) { return to_string(to_value(entry)); }

}  // namespace hart

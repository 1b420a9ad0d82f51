#include "master/identification.hpp"

#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

namespace hart::detail {
namespace {

void check(polling_address address) {
  if (address.number <= polling_address::highest) return;
  throw error{errc::value_too_large,
              fmt::format("there is no polling address {}: they run from 0 to 63", address)};
}

struct questioner {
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

}  // namespace

exchange question_for(const device_selector& selector) {
  return std::visit(questioner{}, selector);
}

task<found_device> ask_identity(engine& link, exchange question) {
  auto asking = link.transact(question);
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
  const auto* polled = std::get_if<polling_address>(&question.destination);
  co_return found_device{found, polled != nullptr ? std::optional{polled->number} : std::nullopt,
                         question.via};
}

bool concerns_one_device(const error& failure) {
  const errc code = failure.code();
  return code == errc::no_reply || code == errc::damaged_reply || code == errc::damaged_request ||
         code == errc::malformed_reply || failure.kind() == error_kind::refusal;
}

std::vector<device_selector> selectors_for_tag(const std::string& name) {
  if (name.empty()) throw error{errc::invalid_value, "a tag cannot be empty"};
  encode(identify_by_long_tag{name});
  try {
    encode(identify_by_tag{name});
  } catch (const error&) {
    return {long_tag{name}};
  }
  return {tag{name}, long_tag{name}};
}

unique_id parse_unique_id(std::string_view typed) {
  const bytes address = from_hex(typed);
  if (address.size() != 5) {
    throw error{errc::invalid_value,
                fmt::format("a unique id cannot be {}: it has ten hex digits, as `scan` shows",
                            in_quotes(typed))};
  }
  // Pasted from a frame, it may still carry the master and burst bits.
  std::uint64_t bits = address[0] & 0x3FU;
  for (const std::uint8_t byte : byte_view{address}.subspan(1)) bits = bits << 8U | byte;
  return {bits};
}

}  // namespace hart::detail

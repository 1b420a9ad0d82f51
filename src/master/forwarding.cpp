#include "master/forwarding.hpp"

#include <hart/commands/gateway.hpp>
#include <hart/commands/response_codes.hpp>

#include "link/transaction.hpp"

#include <numeric>

namespace hart::detail {
namespace {

transaction inner_transaction(const exchange& wanted, master_role role) {
  return {{wanted.destination, role}, wanted.request, 0};
}

constexpr std::size_t card_and_channel = 2;

bytes frame_behind(byte_view data, std::size_t prefix) {
  const byte_view rest = data.subspan(std::min(data.size(), prefix));
  bytes raw{rest.begin(), rest.end()};
  raw.push_back(
      std::accumulate(raw.begin(), raw.end(), std::uint8_t{}, std::bit_xor<std::uint8_t>{}));
  return raw;
}

error gateway_refusal(std::uint8_t code) {
  const auto meaning = forward_to_sub_device::info.meaning_of(code);
  return error::refusal(
      code, fmt::format("the gateway refused to pass the request on, with code {}: {}", code,
                        meaning ? std::string{*meaning} : standard_meaning(code)));
}

}  // namespace

exchange wrapped(const exchange& wanted) {
  const transaction inner = inner_transaction(wanted, master_role::primary);
  forward_to_sub_device forwarding{wanted.via->card, wanted.via->channel, wanted.preambles};
  for (const std::uint8_t byte : inner.wire_bytes().first(inner.wire_bytes().size() - 1))
    forwarding.frame.push_back(byte);
  request outer = make_request(forwarding);
  outer.effect = wanted.request.effect;
  outer.secret = wanted.request.secret;
  return {wanted.via->gateway, std::move(outer), wanted.via->preambles, wanted.retries};
}

result<reply> unwrapped(const exchange& wanted, const reply& outer) {
  const auto in_doubt = [&wanted](errc code, std::string cause) {
    transaction sent = inner_transaction(wanted, master_role::primary);
    sent.on_sending();
    return sent.told_by_effect(error{code, std::move(cause)});
  };
  // That code may stand for anything, such as a sub-device that acted but was not heard.
  if (outer.response_code == response_code::device_specific_error) {
    return in_doubt(errc::no_reply, "the gateway reports an error of its own (code 6)");
  }
  if (is_refusal(outer.response_code)) return gateway_refusal(outer.response_code);

  const bytes raw = frame_behind(outer.data, card_and_channel);
  const auto frame = inspect_frame(raw).frame();
  // The gateway asks in a role of its own.
  if (!frame || !inner_transaction(wanted, frame->master()).is_answered_by(*frame)) {
    return in_doubt(errc::malformed_reply,
                    "the gateway passed back something other than the device's reply");
  }
  if (frame->communication_error()) {
    const std::string cause = "the device behind the gateway reported a communication error";
    return says_request_was_missed(*frame) ? error{errc::damaged_request, cause}
                                           : in_doubt(errc::damaged_request, cause);
  }
  return inner_transaction(wanted, frame->master()).read(*frame);
}

bytes forwarded_in(const frame_view& outer) {
  if (outer.command() != forward_to_sub_device::info.number) return {};
  // A request also gives the number of preambles.
  return frame_behind(outer.data(),
                      card_and_channel + (outer.type() == frame_type::request ? 1 : 0));
}

}  // namespace hart::detail

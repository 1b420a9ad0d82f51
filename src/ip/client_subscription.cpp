#include "ip/client_subscription.hpp"

#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>

namespace hart::detail::ip {

std::optional<exchange> client_subscription::next(bool wanted) {
  // Five zeros stand for all devices. The flags: process data, events, status, configuration and
  // device-specific commands.
  const auto ask = [this](step which, std::uint16_t command, std::string_view data) {
    asked_ = which;
    return exchange{.destination = server_ ? address{*server_} : address{polling_address{0}},
                    .request = {command, from_hex(data), effect::read}};
  };
  if (unsupported_) return std::nullopt;
  if (!wanted) {
    if (subscribed_) return ask(step::unsubscribe, 533, "0000000000 0000");
    return std::nullopt;
  }
  if (!server_) return ask(step::identify, 0, "");
  if (!subscribed_) return ask(step::subscribe, 533, "0000000000 800F");
  if (unchecked_) return ask(step::check, 532, "0000000000");
  return std::nullopt;
}

std::string client_subscription::on_outcome(const result<reply>& outcome) {
  constexpr std::size_t low_flags = 6;
  std::string problem;
  if (outcome.has_error()) {
    problem = outcome.error().what();
  } else if (is_refusal(outcome->response_code)) {
    problem = fmt::format("response code {}", outcome->response_code);
  }
  switch (asked_) {
    case step::identify:
      try {
        if (problem.empty()) server_ = decode<identity>(outcome->data).long_address();
      } catch (const error& failure) {
        problem = failure.what();
      }
      unsupported_ = !server_;
      break;
    case step::subscribe:
      subscribed_ = true;
      unchecked_ = problem.empty();
      unsupported_ = outcome && outcome->response_code == response_code::not_implemented;
      break;
    case step::check:
      unchecked_ = false;
      return problem.empty() && outcome->data.size() > low_flags &&
                     (outcome->data[low_flags] & 1U) != 0
                 ? "subscribed"
                 : "command 532 does not confirm the subscription";
    default:
      subscribed_ = false;
      return problem.empty() ? "unsubscribed" : "still subscribed: " + problem;
  }
  return problem.empty() ? problem : "not subscribed: " + problem;
}

}  // namespace hart::detail::ip

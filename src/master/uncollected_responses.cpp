#include "master/uncollected_responses.hpp"

#include <hart/commands/common_practice.hpp>
#include <hart/commands/response_codes.hpp>

namespace hart::detail {

bool is_running(std::uint8_t code) noexcept {
  return code == response_code::delayed_response_initiated ||
         code == response_code::delayed_response_running;
}

bool is_busy(std::uint8_t code) noexcept {
  return code == response_code::busy || code == response_code::delayed_response_conflict;
}

void uncollected_responses::add(const exchange& given_up) {
  held_.emplace_back(given_up.destination, given_up.request.command);
}

bool uncollected_responses::may_own(const exchange& answered, std::uint8_t code) {
  const std::pair asked{answered.destination, answered.request.command};
  if (code == response_code::delayed_response_initiated) std::erase(held_, asked);
  if (asked.second == flush_delayed_responses::info.number && code == response_code::success) {
    std::erase_if(held_, [&asked](const auto& held) { return held.first == asked.first; });
  }
  return !is_running(code) && !is_busy(code) && std::erase(held_, asked) != 0;
}

}  // namespace hart::detail

#include <hart/link/counters.hpp>
#include <hart/link/options.hpp>

#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>

namespace hart {

std::string to_string(const link_options& options) {
  const auto seconds = [](duration span) { return std::chrono::duration<double>{span}.count(); };
  return fmt::format(
      "role={} sole={} retries={} receive_gap={} extra_reply_time={} turn_timeout={}", options.role,
      options.sole, options.retries, seconds(options.receive_gap),
      seconds(options.extra_reply_time), seconds(options.turn_timeout));
}

std::string to_string(const link_counters& counters) {
  using members = boost::describe::describe_members<link_counters, boost::describe::mod_public>;
  std::string text;
  boost::mp11::mp_for_each<members>([&](auto member) {
    if (const std::uint64_t count = counters.*member.pointer; count != 0) {
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", member.name, count);
    }
  });
  return text.empty() ? "no traffic" : text;
}

}  // namespace hart

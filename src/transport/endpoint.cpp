#include <hart/model/text.hpp>

#include "transport/sockets.hpp"

#include <charconv>

namespace hart::detail {

endpoint parse_endpoint(std::string_view typed, std::optional<std::uint16_t> usual_port) {
  const auto refusal = [typed](std::string_view cause) {
    return error{errc::invalid_link,
                 fmt::format("{} is not HOST:PORT: {}", in_quotes(typed), cause)};
  };
  std::string_view rest = typed;
  if (rest.ends_with('/')) rest.remove_suffix(1);
  const bool bracketed = rest.starts_with('[');
  const std::size_t end = rest.find(bracketed ? ']' : ':');
  if (bracketed && end == std::string_view::npos) throw refusal("the bracket is not closed");
  const std::string host{bracketed ? rest.substr(1, end - 1) : rest.substr(0, end)};
  rest.remove_prefix(std::min(rest.size(), bracketed ? end + 1 : end));
  if (std::ranges::count(rest, ':') > 1) throw refusal("put an IPv6 address in brackets");
  if (host.empty() || host.find_first_of(" /@") != std::string::npos)
    throw refusal("the host is missing or malformed");
  if (rest.empty() && usual_port) return {host, *usual_port};

  std::uint16_t port = 0;
  const char* last = rest.data() + rest.size();
  if (rest.starts_with(':')) {
    const auto [stop, fault] = std::from_chars(rest.data() + 1, last, port);
    if (fault == std::errc{} && stop == last) return {host, port};
  }
  throw refusal("the port is a number up to 65535");
}

std::string to_string(const endpoint& place) {
  return place.host.find(':') == std::string::npos
             ? fmt::format("{}:{}", printable(place.host), place.port)
             : fmt::format("[{}]:{}", printable(place.host), place.port);
}

}  // namespace hart::detail

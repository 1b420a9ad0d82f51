#include "cli/invocation.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include <charconv>

namespace hart::cli {
namespace {

template <class Number>
Number parse_within(std::string_view what, std::string_view typed, Number lowest, Number highest) {
  Number number{};
  const char* end = typed.data() + typed.size();
  const auto [stop, fault] = std::from_chars(typed.data(), end, number);
  if (fault == std::errc{} && stop == end && number >= lowest && number <= highest) return number;
  throw error{errc::invalid_value, fmt::format("{} cannot be {}; allowed: {} to {}", what,
                                               in_quotes(typed), lowest, highest)};
}

}  // namespace

unsigned parse_number(std::string_view what, std::string_view typed, unsigned lowest,
                      unsigned highest) {
  return parse_within(what, typed, lowest, highest);
}

std::optional<std::string> invocation::text(const std::string& flag) const {
  const auto found = values.find(flag);
  return found == values.end() ? std::nullopt : std::optional{found->second};
}

std::optional<unsigned> invocation::number(const std::string& flag, unsigned lowest,
                                           unsigned highest) const {
  const auto typed = text(flag);
  return typed ? std::optional{parse_number(flag, *typed, lowest, highest)} : std::nullopt;
}

std::optional<double> invocation::real(const std::string& flag, double lowest,
                                       double highest) const {
  const auto typed = text(flag);
  return typed ? std::optional{parse_within(flag, *typed, lowest, highest)} : std::nullopt;
}

std::optional<duration> invocation::seconds(const std::string& flag) const {
  constexpr double one_year = 365.0 * 24 * 3600;
  const auto span = real(flag, 0, one_year);
  if (!span) return std::nullopt;
  return std::chrono::round<duration>(std::chrono::duration<double>{*span});
}

std::uint64_t invocation::count() const {
  const auto given = number("--count", 1, std::numeric_limits<unsigned>::max());
  return given ? *given : std::numeric_limits<std::uint64_t>::max();
}

}  // namespace hart::cli

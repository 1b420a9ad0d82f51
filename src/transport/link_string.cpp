#include <hart/model/error.hpp>
#include <hart/model/text.hpp>
#include <hart/transport/link_string.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace hart {
namespace {

[[noreturn]] void refuse(std::string message) {
  throw error{errc::invalid_link, std::move(message)};
}

[[noreturn]] void refuse_value(std::string_view name, std::string_view value,
                               std::string_view expected) {
  refuse(fmt::format("link option '{}' must be {}, not {}", name, expected, in_quotes(value)));
}

std::string lower_case(std::string_view mixed) {
  std::string lower{mixed};
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

// A colon after a slash or a dot is part of a path, as under /dev/serial/by-path.
std::string scheme_of(std::string_view place) {
  const std::string lower = lower_case(place);
  const auto end = lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-");
  return end != std::string::npos && lower[end] == ':' ? lower.substr(0, end) : std::string{};
}

std::optional<std::int64_t> whole_number(std::string_view digits) {
  std::int64_t number = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, failure] = std::from_chars(std::to_address(digits.begin()), end, number);
  if (failure != std::errc{} || stop != end) return std::nullopt;
  return number;
}

std::optional<std::chrono::milliseconds> time_span(std::string_view written) {
  const bool in_milliseconds = written.ends_with("ms");
  const bool in_seconds = !in_milliseconds && written.ends_with('s');
  if (in_milliseconds) written.remove_suffix(2);
  if (in_seconds) written.remove_suffix(1);
  const auto count = whole_number(written);
  const std::int64_t scale = in_seconds ? 1000 : 1;
  if (!count || *count < 0 || *count > INT64_MAX / scale) return std::nullopt;
  return std::chrono::milliseconds{*count * scale};
}

}  // namespace

link_string::link_string(std::string_view text) {
  if (text.size() > longest) {
    refuse(fmt::format("the link string is {} bytes long; the limit is {}", text.size(), longest));
  }
  const auto mark = text.find('?');
  place_ = text.substr(0, mark);
  if (place_.empty()) refuse("the link string names no link: give a port, such as /dev/ttyUSB0");
  if (std::ranges::any_of(text, [](unsigned char unit) { return unit < 0x20 || unit == 0x7F; })) {
    refuse(fmt::format("the link string for {} holds a control character", in_quotes(place_)));
  }

  scheme_ = scheme_of(place_);
  target_ = place_.substr(scheme_.empty() ? 0 : scheme_.size() + 1);
  if (!scheme_.empty() && target_.starts_with("//")) target_.erase(0, 2);
  if (target_.empty()) refuse(fmt::format("the link string ends after {}", in_quotes(place_)));

  for (auto separator = mark; separator != std::string_view::npos;) {
    text.remove_prefix(separator + 1);
    separator = text.find('&');
    add_option(text.substr(0, separator));
  }
}

void link_string::add_option(std::string_view written) {
  const auto equals = written.find('=');
  const auto name = written.substr(0, equals);
  if (name.empty()) refuse("a link option has no name: write LINK?NAME=VALUE&NAME=VALUE");
  if (std::ranges::any_of(options_, [&](const auto& given) { return given.first == name; })) {
    refuse(fmt::format("link option {} is given twice", in_quotes(name)));
  }
  auto& value = options_.emplace_back(name, std::nullopt).second;
  if (equals == std::string_view::npos) return;
  value = written.substr(equals + 1);
  if (value->empty()) refuse(fmt::format("link option {} has no value", in_quotes(name)));
}

const link_string::given_option* link_string::ask_for(std::string_view name) {
  if (std::ranges::find(known_, name) == known_.end()) known_.emplace_back(name);
  const auto found = std::ranges::find(options_, name, &given_option::first);
  return found == options_.end() ? nullptr : &*found;
}

std::optional<std::string> link_string::option(std::string_view name) {
  const auto* const given = ask_for(name);
  if (given == nullptr) return std::nullopt;
  if (!given->second) refuse(fmt::format("link option '{0}' has no value: write {0}=VALUE", name));
  return given->second;
}

bool link_string::flag(std::string_view name, bool fallback) {
  const auto* const given = ask_for(name);
  if (given == nullptr) return fallback;
  const std::string word = lower_case(given->second.value_or("true"));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  refuse_value(name, *given->second, "true or false");
}

std::int64_t link_string::integer(std::string_view name, std::int64_t fallback, std::int64_t least,
                                  std::int64_t most) {
  const auto written = option(name);
  if (!written) return fallback;
  const auto number = whole_number(*written);
  if (!number || *number < least || *number > most) {
    refuse_value(name, *written, fmt::format("a whole number from {} to {}", least, most));
  }
  return *number;
}

std::chrono::milliseconds link_string::milliseconds(std::string_view name,
                                                    std::chrono::milliseconds fallback,
                                                    std::chrono::milliseconds least,
                                                    std::chrono::milliseconds most) {
  const auto written = option(name);
  if (!written) return fallback;
  const auto span = time_span(*written);
  if (!span || *span < least || *span > most) {
    refuse_value(name, *written,
                 fmt::format("whole milliseconds from {} to {}", least.count(), most.count()));
  }
  return *span;
}

std::optional<std::size_t> link_string::index_of_choice(
    std::string_view name, const std::vector<std::string_view>& words) {
  const auto written = option(name);
  if (!written) return std::nullopt;
  const auto found = std::ranges::find(words, lower_case(*written), lower_case);
  if (found == words.end()) {
    refuse_value(name, *written, fmt::format("one of {}", fmt::join(words, ", ")));
  }
  return static_cast<std::size_t>(found - words.begin());
}

void link_string::refuse_unknown_options() const {
  for (const auto& [name, value] : options_) {
    if (std::ranges::find(known_, name) != known_.end()) continue;
    auto sorted = known_;
    std::ranges::sort(sorted);
    refuse(fmt::format("unknown link option {}: this link takes {}", in_quotes(name),
                       sorted.empty() ? "none" : fmt::to_string(fmt::join(sorted, ", "))));
  }
}

std::string to_string(const link_string& link) { return printable(link.place_); }

}  // namespace hart

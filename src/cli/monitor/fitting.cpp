#include "cli/monitor/fitting.hpp"

#include "model/text/charset.hpp"

namespace hart::cli {
namespace {

// Takes one character or colour code from the front, and gives its columns.
std::size_t take_columns(std::string_view& shown) {
  if (shown.starts_with('\x1B')) {
    shown.remove_prefix(std::min(shown.find('m'), shown.size() - 1) + 1);
    return 0;
  }
  const auto character = detail::take_character(shown);
  if (!character) {
    shown.remove_prefix(1);
    return 1;
  }
  const auto within = [&](char32_t first, char32_t last) {
    return *character >= first && *character <= last;
  };
  if (within(0x0300, 0x036F)) return 0;  // Combining accents.
  // Alphabets, punctuation and mathematics. East Asian scripts and pictures lie beyond them.
  return within(0, 0x10FF) || within(0x1D00, 0x22FF) ? 1 : 2;
}

}  // namespace

std::size_t columns_of(std::string_view shown) {
  std::size_t columns = 0;
  while (!shown.empty()) columns += take_columns(shown);
  return columns;
}

std::string shortened(std::string_view name, std::size_t room) {
  std::size_t left = columns_of(name);
  if (left <= room) return std::string{name};
  if (room == 0) return {};
  std::string_view tail = name;
  std::string_view head;
  while (left > room / 2 || (room == 1 && left > 0)) {
    left -= take_columns(tail);
    const std::string_view passed = name.substr(0, name.size() - tail.size());
    if (columns_of(passed) <= (room - 1) / 2) head = passed;
  }
  return fmt::format("{}\u2026{}", head, tail);
}

std::vector<std::string> fitted(std::string start, const state_words& state, std::size_t room) {
  constexpr std::string_view gap = "  ";
  std::vector<std::string> lines{std::move(start)};
  const auto fits = [&](const std::string& line, const std::string& phrase) {
    return columns_of(line) + gap.size() + columns_of(phrase) <= room;
  };
  const auto append = [&](const std::string& phrase) { lines.back().append(gap).append(phrase); };

  if (state.vital.size() > 1) {
    const std::string pair = state.vital[0] + std::string{gap} + state.vital[1];
    if (!fits(lines.back(), pair) && fits({}, pair)) lines.emplace_back();
  }
  for (std::string phrase : state.vital) {
    // An alarm's name is no value, and is better shortened than hidden.
    if (phrase.starts_with("ALARM ")) phrase = shortened(phrase, room - gap.size());
    if (!fits({}, phrase)) continue;
    if (!fits(lines.back(), phrase)) lines.emplace_back();
    append(phrase);
  }
  for (const std::string& phrase : state.lesser) {
    if (fits(lines.back(), phrase)) append(phrase);
  }
  return lines;
}

}  // namespace hart::cli

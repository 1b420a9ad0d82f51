#include "analysis/logs/log_line.hpp"

#include <hart/model/error.hpp>

#include "analysis/logs/text_lines.hpp"
#include "model/fields/typed_text.hpp"

#include <algorithm>
#include <array>

namespace hart::analysis {
namespace {

constexpr std::string_view blanks = " \t";

template <std::size_t Count>
bool is_one_of(std::string_view word, const std::array<const char*, Count>& known) {
  return std::find(known.begin(), known.end(), word) != known.end();
}

std::string_view bare(std::string_view word) {
  word.remove_prefix(std::min(word.find_first_not_of("[("), word.size()));
  return word.substr(0, word.find_last_not_of("]):,;") + 1);
}

// Three pairs with colons could also be bytes, so they are a time only before something else.
bool is_time_stamp(std::string_view word, bool more_follows) {
  if (word.empty() || word.find_first_not_of("0123456789:.,-/+TZ") != std::string_view::npos)
    return false;
  std::string shape{word};
  std::ranges::replace_if(shape, [](char each) { return each >= '0' && each <= '9'; }, '9');
  if (shape == "99:99:99" || shape == "9:99:99") return more_follows;
  return shape.find("9.9") != std::string::npos || shape.find("9/9") != std::string::npos ||
         shape.starts_with("9999-99-99") || shape == "99:99:99,999";
}

}  // namespace

log_line parse_log_line(std::string_view line) {
  constexpr std::array outward{"tx", "sent", "send", "out", "write", "request",
                               ">",  ">>",   ">>>",  "_>",  "__>",   "=>"};
  constexpr std::array inward{"rx",    "received", "recv",      "in",      "read",
                              "reply", "response", "overheard", "damaged", "<",
                              "<<",    "<<<",      "<_",        "<__",     "<="};
  constexpr std::array traced{"sent", "received", "overheard", "damaged"};
  // Under `--yes`, hartctl announces a change amid its trace.
  if (line.starts_with("Going ahead with ")) return {};
  log_line found;
  bool has_remark = false;
  for (line = line.substr(0, line.find('#'));;) {
    line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
    const std::string_view whole = line.substr(0, line.find_first_of(blanks));
    const std::string_view word = bare(whole);
    const std::string folded = detail::normal_name(word);
    // `--trace` also writes notes, and ends with its counters.
    if (folded == "note" || folded.starts_with("requests_sent=")) return {};
    if (is_time_stamp(word,
                      line.find_first_not_of(blanks, whole.size()) != std::string_view::npos)) {
      found.time += (found.time.empty() ? "" : " ") + std::string{word};
    } else if (is_one_of(folded, outward) || is_one_of(folded, inward)) {
      if (found.direction.empty())
        found.direction = is_one_of(folded, outward) ? "sent" : "received";
      has_remark = is_one_of(word, traced);
    } else {
      break;
    }
    line.remove_prefix(whole.size());
  }
  const std::size_t gap = line.find("  ");
  if (has_remark && line.find_first_of("ghijklmnopqrstuvwyz", gap) != std::string_view::npos)
    line = line.substr(0, gap);
  found.data = from_hex(line);
  return found;
}

void for_each_log_line(std::istream& input, const std::function<void(const log_line&)>& use) {
  text_lines lines{input};
  const auto with_line = [&lines](const error& fault) {
    return error{fault.code(), fmt::format("line {}: {}", lines.number(), fault)};
  };
  std::optional<error> first_fault;
  const auto parsed = [&](const std::string& line) {
    try {
      return parse_log_line(line);
    } catch (const error& fault) {
      if (!first_fault) first_fault = with_line(fault);
      return log_line{};
    }
  };
  try {
    while (const auto line = lines.next()) use(parsed(*line));
  } catch (const error& fault) {
    if (fault.code() == errc::cancelled) throw;
    throw first_fault.value_or(with_line(fault));
  }
  if (first_fault) throw error{*first_fault};
}

}  // namespace hart::analysis

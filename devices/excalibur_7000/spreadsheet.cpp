#include "excalibur_7000/spreadsheet.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include <algorithm>
#include <charconv>
#include <utility>

namespace hart::detail::excalibur {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr auto nowhere = std::string_view::npos;

std::string_view without_blanks(std::string_view words) {
  const auto first = words.find_first_not_of(" \t\n");
  if (first == nowhere) return {};
  return words.substr(first, words.find_last_not_of(" \t\n") - first + 1);
}

// No-break and thin spaces, the minus sign and the Swiss thousands mark, as plain characters.
std::string in_plain_characters(std::string_view words) {
  using replacement = std::pair<std::string_view, char>;
  constexpr std::array<replacement, 5> plain{
      {{"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u2212", '-'}, {"\u2019", '\''}}};
  std::string replaced;
  while (!words.empty()) {
    const auto* found = std::ranges::find_if(
        plain, [words](const replacement& each) { return words.starts_with(each.first); });
    replaced += found == plain.end() ? words.front() : found->second;
    words.remove_prefix(found == plain.end() ? 1 : found->first.size());
  }
  return replaced;
}

// A comma may be a decimal mark, so it separates only where nothing else does.
char separator_of(std::string_view csv) {
  std::size_t lines = 0;
  std::size_t semicolons = 0;
  std::size_t tabs = 0;
  for (std::size_t start = 0; start < csv.size();) {
    const auto end = std::min(csv.find('\n', start), csv.size());
    const std::string_view line = without_blanks(csv.substr(start, end - start));
    start = end + 1;
    if (line.find_first_of(digits) == nowhere) continue;
    ++lines;
    if (line.find(';') != nowhere) ++semicolons;
    if (line.find('\t') != nowhere && line.find(",\t") == nowhere) ++tabs;
  }
  if (2 * semicolons >= lines && semicolons > 0) return ';';
  return 2 * tabs >= lines && tabs > 0 ? '\t' : ',';
}

// Takes one cell off the front of `csv`, up to its separator or line end.
std::string take_cell(std::string_view& csv, char separator, std::size_t& line) {
  const std::size_t first_line = line;
  std::string content;
  bool quoted = false;
  for (; !csv.empty(); csv.remove_prefix(1)) {
    const char next = csv.front();
    if (!quoted && (next == separator || next == '\n')) break;
    if (next == '\n') ++line;
    if (quoted && csv.starts_with("\"\"")) {
      content += next;
      csv.remove_prefix(1);
    } else if (quoted && next == '"') {
      quoted = false;
      // Keeps "1"2 from becoming 12.
      content += '\t';
    } else if (next == '"' && content.find_last_not_of(" \t") == nowhere) {
      quoted = true;
    } else {
      content += next;
    }
  }
  if (quoted) reject_line(first_line, "a quote is never closed");
  return std::string{without_blanks(in_plain_characters(content))};
}

// The digits of "1,234,567"; empty unless they are grouped in threes by one mark.
std::string ungrouped(std::string_view whole, std::string_view marks) {
  const auto first = whole.find_first_not_of(digits);
  if (first == nowhere) return std::string{whole};
  const char mark = whole[first];
  if (first == 0 || first > 3 || whole.front() == '0' || marks.find(mark) == nowhere) return {};
  std::string plain{whole.substr(0, first)};
  for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(4)) {
    if (whole.size() < 4 || whole.front() != mark) return {};
    if (whole.substr(1, 3).find_first_not_of(digits) != nowhere) return {};
    plain += whole.substr(1, 3);
  }
  return plain;
}

std::optional<float> number_with(char decimal_mark, std::string_view written) {
  std::string plain = written.starts_with('-') ? "-" : "";
  if (written.starts_with('-') || written.starts_with('+')) written.remove_prefix(1);
  const auto split =
      std::min({written.find(decimal_mark), written.find_first_of("eE"), written.size()});
  const std::string whole =
      ungrouped(written.substr(0, split), decimal_mark == '.' ? ", '" : ". '");
  std::string rest{written.substr(split)};
  if (whole.empty() && split != 0) return std::nullopt;
  if (rest.starts_with(decimal_mark)) rest.front() = '.';
  plain += whole + rest;
  float number = 0;
  const char* end = std::to_address(plain.end());
  const auto [stop, failure] = std::from_chars(plain.data(), end, number);
  if (failure != std::errc{} || stop != end) return std::nullopt;
  return number;
}

// What a cell would be with either decimal mark.
struct two_readings {
  std::optional<float> with_point;
  std::optional<float> with_comma;

  [[nodiscard]] bool ambiguous() const {
    return with_point && with_comma && with_point != with_comma;
  }
};

two_readings readings_of(const sheet_cell& cell) {
  const two_readings found{number_with('.', cell.content), number_with(',', cell.content)};
  if (!found.with_point && !found.with_comma) {
    reject_line(cell.line, fmt::format("{} is not a number that the device can hold",
                                       in_quotes(cell.content)));
  }
  return found;
}

// What the cells that can be read only one way say about the others.
struct notation {
  char decimal_mark = 0;
  std::size_t shown_on_line = 0;
  bool groups_thousands = false;
};

notation notation_of(std::span<const sheet_cell> cells) {
  notation found;
  for (const sheet_cell& cell : cells) {
    const two_readings readings = readings_of(cell);
    if (readings.with_point && readings.with_comma) continue;
    const char mark = readings.with_point ? '.' : ',';
    if (found.decimal_mark != 0 && found.decimal_mark != mark) {
      reject_line(cell.line, fmt::format("{} does not use the decimal mark of line {}",
                                         in_quotes(cell.content), found.shown_on_line));
    }
    const bool grouped = cell.content.find(mark == '.' ? ',' : '.') != nowhere;
    found = {mark, cell.line, found.groups_thousands || grouped};
  }
  return found;
}

}  // namespace

void reject_line(std::size_t line, std::string_view fault) {
  throw error{errc::invalid_value, fmt::format("line {}: {}", line, fault)};
}

sheet split_sheet(std::string_view csv) {
  sheet split{separator_of(csv), {}};
  std::size_t line = 1;
  const std::string_view first = csv.substr(0, csv.find('\n'));
  const std::string_view hint = first.substr(first.starts_with('"') ? 1 : 0);
  if (hint.size() > 4 && (hint.starts_with("sep=") || hint.starts_with("SEP="))) {
    split.separator = hint[4];
    csv.remove_prefix(first.size());
  }
  sheet_row row;
  for (std::size_t column = 0;; csv.remove_prefix(1)) {
    const std::size_t cell_line = line;
    std::string content = take_cell(csv, split.separator, line);
    if (!content.empty()) row.push_back({cell_line, column, std::move(content)});
    ++column;
    if (csv.starts_with(split.separator)) continue;
    if (!row.empty()) split.rows.push_back(std::exchange(row, {}));
    if (csv.empty()) return split;
    column = 0;
    ++line;
  }
}

std::vector<float> numbers_in(std::span<const sheet_cell> cells, char separator) {
  notation used = notation_of(cells);
  if (used.decimal_mark == 0 && separator == ',') used.decimal_mark = '.';
  std::vector<float> numbers;
  for (const sheet_cell& cell : cells) {
    const two_readings readings = readings_of(cell);
    const bool settled = used.groups_thousands || cell.content.find(used.decimal_mark) != nowhere;
    if (readings.ambiguous() && !settled) {
      reject_line(cell.line,
                  fmt::format("{} could be {} or {}: leave out a thousands mark, or add a 0 to "
                              "the decimals",
                              in_quotes(cell.content), *readings.with_point, *readings.with_comma));
    }
    numbers.push_back(
        (used.decimal_mark == ',' ? readings.with_comma : readings.with_point).value_or(0));
  }
  return numbers;
}

}  // namespace hart::detail::excalibur

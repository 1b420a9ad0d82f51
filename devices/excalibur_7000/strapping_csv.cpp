#include <hart/devices/excalibur_7000/procedures.hpp>

#include "excalibur_7000/spreadsheet.hpp"
#include "model/typed_text.hpp"

#include <cmath>
#include <map>

namespace hart::excalibur_7000 {
namespace {

using detail::excalibur::reject_line;
using detail::excalibur::sheet_cell;
using detail::excalibur::sheet_row;

struct table_columns {
  std::size_t index;
  std::size_t value;
};

bool names_the_index(const sheet_cell& cell) {
  constexpr std::array names{"index", "idx", "point", "no", "no.", "nr", "nr.", "#"};
  return std::ranges::find(names, detail::normal_name(cell.content)) != names.end();
}

bool starts_with_digit(const sheet_cell& cell) {
  return cell.content.front() >= '0' && cell.content.front() <= '9';
}

// Takes off the header, and any title above it.
table_columns take_header(std::span<const sheet_row>& rows) {
  const auto header = std::ranges::find_if(rows, [](const sheet_row& row) {
    return row.size() > 1 &&
           (starts_with_digit(row.front()) || std::ranges::any_of(row, names_the_index));
  });
  const bool named = header != rows.end() && std::ranges::any_of(*header, names_the_index);
  const sheet_row& first = named ? *header : rows.front();
  if (first.size() != 2 || !(named || starts_with_digit(first.front()))) {
    reject_line(first.front().line,
                "expected the header index,value or a point such as 0,12.5, in two columns");
  }
  if (named) rows = {std::next(header), rows.end()};
  const bool swapped = named && !names_the_index(first[0]);
  return {first[swapped ? 1 : 0].column, first[swapped ? 0 : 1].column};
}

const sheet_cell& cell_in(const sheet_row& row, std::size_t column, std::string_view name) {
  const auto found = std::ranges::find(row, column, &sheet_cell::column);
  if (found == row.end()) reject_line(row.front().line, fmt::format("the {} is missing", name));
  return *found;
}

std::uint8_t index_from(const sheet_cell& cell, float number) {
  if (number < 0 || number > std::numeric_limits<std::uint8_t>::max() ||
      number != std::floor(number)) {
    reject_line(cell.line, fmt::format("the index {} is not a whole number from 0 to 255",
                                       in_quotes(cell.content)));
  }
  return static_cast<std::uint8_t>(number);
}

// Index and value by turns.
std::vector<sheet_cell> cells_of_points(std::span<const sheet_row> rows) {
  const table_columns columns = rows.empty() ? table_columns{} : take_header(rows);
  if (rows.empty()) {
    throw error{errc::invalid_value, "there are no points: expected lines of index,value"};
  }
  std::vector<sheet_cell> cells;
  for (const sheet_row& row : rows) {
    if (row.size() > 2) {
      reject_line(row.front().line,
                  "there is more than an index and a value; a number with a "
                  "comma in it needs quotes, or semicolons between the columns");
    }
    cells.push_back(cell_in(row, columns.index, "index"));
    cells.push_back(cell_in(row, columns.value, "value"));
  }
  return cells;
}

}  // namespace

strapping_table parse_strapping_csv(std::string_view csv) {
  const auto sheet = detail::excalibur::split_sheet(csv);
  const std::vector<sheet_cell> cells = cells_of_points(sheet.rows);
  const std::vector<float> numbers = detail::excalibur::numbers_in(cells, sheet.separator);

  std::map<std::uint8_t, std::size_t> places;
  for (std::size_t at = 0; at < cells.size(); at += 2) {
    const auto [earlier, added] = places.emplace(index_from(cells[at], numbers[at]), at);
    if (added) continue;
    reject_line(cells[at].line, fmt::format("index {} is already on line {}", earlier->first,
                                            cells[earlier->second].line));
  }
  strapping_table table;
  for (const auto& [index, at] : places) {
    if (const std::size_t next = places.begin()->first + table.points.size(); index != next) {
      reject_line(cells[at].line, fmt::format("there is an index {}, but no index {}: the first "
                                              "column counts the points, and is not a level",
                                              index, next));
    }
    table.points.push_back({index, numbers[at + 1]});
  }
  return table;
}

}  // namespace hart::excalibur_7000

#include <hart/devices/excalibur_7000/procedures.hpp>

#include "excalibur_7000/spreadsheet.hpp"
#include "model/fields/typed_text.hpp"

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
  std::size_t last;  // Others, such as notes, need a name in the header.
};

bool names_the_index(const sheet_cell& cell) {
  constexpr std::array names{"index", "idx", "point", "no", "no.", "nr", "nr.", "#"};
  return std::ranges::find(names, detail::normal_name(cell.content)) != names.end();
}

bool names_a_value(const sheet_cell& cell) {
  const std::string name = detail::normal_name(cell.content);
  return name.starts_with("value") || name.starts_with("volume") || name.starts_with("flow");
}

table_columns columns_named_by(const sheet_row& header) {
  const auto index = std::ranges::find_if(header, names_the_index);
  if (header.size() == 2) {
    return {index->column, header[index == header.begin() ? 1 : 0].column, header.back().column};
  }
  if (std::ranges::count_if(header, names_the_index) != 1 ||
      std::ranges::count_if(header, names_a_value) != 1) {
    reject_line(index->line, "among several columns, call just one index and just one value");
  }
  return {index->column, std::ranges::find_if(header, names_a_value)->column, header.back().column};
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
  if (header != rows.end() && std::ranges::any_of(*header, names_the_index)) {
    rows = {std::next(header), rows.end()};
    return columns_named_by(*header);
  }
  const sheet_row& first = rows.front();
  if (first.size() != 2 || !starts_with_digit(first.front())) {
    reject_line(first.front().line,
                "expected the header index,value or a point such as 0,12.5, in two columns");
  }
  return {first[0].column, first[1].column, first[1].column};
}

bool has_digits_in(const sheet_row& row, std::size_t column) {
  const auto found = std::ranges::find(row, column, &sheet_cell::column);
  return found != row.end() && starts_with_digit(*found);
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
std::vector<sheet_cell> cells_of_points(std::span<const sheet_row> rows, char separator) {
  const table_columns columns = rows.empty() ? table_columns{} : take_header(rows);
  if (rows.empty()) {
    throw error{errc::invalid_value, "there are no points: expected lines of index,value"};
  }
  // Digits after the value on some lines only may be its decimals, cut off at their comma.
  const auto digits_follow = [&columns](const sheet_row& row) {
    return has_digits_in(row, columns.value + 1);
  };
  const bool may_be_cut = separator == ',' && columns.index != columns.value + 1 &&
                          !std::ranges::all_of(rows, digits_follow);
  std::vector<sheet_cell> cells;
  for (const sheet_row& row : rows) {
    if (row.back().column > columns.last || (may_be_cut && digits_follow(row))) {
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
  const std::vector<sheet_cell> cells = cells_of_points(sheet.rows, sheet.separator);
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

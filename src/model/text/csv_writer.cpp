#include "model/text/csv_writer.hpp"

#include <hart/model/text.hpp>

#include <boost/algorithm/string/replace.hpp>

namespace hart::detail {
namespace {

std::string text_cell(std::string_view words) {
  std::string cell = printable(words);
  const auto first = cell.find_first_not_of(' ');
  if (first != std::string::npos && cell.find_first_of("=+-@") == first) cell.insert(0, 1, '\'');
  // A semicolon separates cells wherever the comma is the decimal sign.
  if (cell.find_first_of("\",;") == std::string::npos) return cell;
  return fmt::format("\"{}\"", boost::algorithm::replace_all_copy(cell, "\"", "\"\""));
}

std::string cell_of(const value& shown) {
  if (const auto* words = std::get_if<std::string>(&shown.data)) return text_cell(*words);
  const std::string json = to_json(shown);
  if (json == "null") return {};
  return json.starts_with('[') || json.starts_with('{') ? text_cell(json) : json;
}

}  // namespace

std::string csv_row(std::span<const value> cells) {
  std::vector<std::string> row;
  for (const value& cell : cells) row.push_back(cell_of(cell));
  return fmt::to_string(fmt::join(row, ","));
}

}  // namespace hart::detail

#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hart::detail::excalibur {

struct sheet_cell {
  std::size_t line = 0;  ///< From 1.
  std::size_t column = 0;
  std::string content;  ///< Trimmed, without its quotes, and never empty.
};

using sheet_row = std::vector<sheet_cell>;

struct sheet {
  char separator = ',';
  std::vector<sheet_row> rows;  ///< Empty rows and cells are left out.
};

/// Throws `errc::invalid_value`.
[[noreturn]] void reject_line(std::size_t line, std::string_view fault);

/// Splits at commas, semicolons or tabs, or at what a first line `sep=` names.
sheet split_sheet(std::string_view csv);

/// The cells as finite numbers, which must all use the same decimal mark.
/// Errors: as `reject_line`, also where a mark could be for decimals or for thousands.
std::vector<float> numbers_in(std::span<const sheet_cell> cells, char separator);

}  // namespace hart::detail::excalibur

#pragma once

#include <hart/model/value.hpp>

#include <span>

namespace hart::detail {

/// One row, without its line ending. Numbers stay numbers and no value is an empty cell. Text is
/// made printable, quoted where need be, and begun with `'` if a spreadsheet would evaluate it.
std::string csv_row(std::span<const value> cells);

}  // namespace hart::detail

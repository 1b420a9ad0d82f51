#pragma once

#include <hart/model/error.hpp>
#include <hart/model/value.hpp>

#include <map>

namespace hart::plant::detail {

/// Parsed JSON that remembers where its keys stand.
struct json_document {
  value root;
  std::map<std::string, std::size_t, std::less<>> lines;  ///< By path, as `/outer/inner`.

  /// `cause`, behind the line of `path` or else of the nearest key around it.
  [[nodiscard]] error at(std::string_view path, const error& cause) const;
};

/// Errors: throws `errc::invalid_value` with the line, also for a key given twice.
json_document parse_json(std::string_view json, std::size_t deepest);

/// With two spaces a level, and lists of plain values on one line.
std::string indented_json(const value& shown);

}  // namespace hart::plant::detail

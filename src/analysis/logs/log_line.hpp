#pragma once

#include <hart/model/bytes.hpp>

#include <functional>
#include <istream>
#include <string>

namespace hart::analysis {

/// One line of a hex log.
struct log_line {
  std::string time;       ///< As it was written; may be empty.
  std::string direction;  ///< `sent`, `received` or empty.
  bytes data;
};

/// Takes time stamps and a direction mark off the front, and a `#` comment off the end.
/// Errors: throws `errc::invalid_value` if the rest is not hex.
log_line parse_log_line(std::string_view line);

/// Passes on each line that is hex. Errors: at the end, throws for the first that was not.
void for_each_log_line(std::istream& input, const std::function<void(const log_line&)>& use);

}  // namespace hart::analysis

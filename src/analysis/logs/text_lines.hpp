#pragma once

#include <cstddef>
#include <fstream>
#include <optional>
#include <string>

namespace hart::analysis {

/// The lines of a text file as editors save it: with any line ending, and with a byte-order mark
/// or in UTF-16. Only ASCII survives UTF-16: a no-break space or en dash becomes a space, and all
/// else `?`.
class text_lines {
 public:
  static constexpr std::size_t longest = 65536;

  explicit text_lines(std::istream& input) : input_{input} {}

  /// Nothing at the end. Errors: throws `errc::invalid_value` for a line longer than `longest`.
  std::optional<std::string> next();

  /// Of the line last read, from 1.
  [[nodiscard]] std::size_t number() const noexcept { return number_; }

 private:
  void read_mark();
  int next_character();

  std::istream& input_;
  std::size_t number_ = 0;
  int first_mark_byte_ = 0;
  bool after_return_ = false;
};

/// Errors: throws `errc::invalid_value`, naming the file and the cause.
std::ifstream open_input(const std::string& path);

}  // namespace hart::analysis

#include "analysis/logs/text_lines.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include <filesystem>

namespace hart::analysis {
namespace {

constexpr int end_of_file = std::char_traits<char>::eof();
constexpr int utf8_mark = 0xEF;
constexpr int little_endian_mark = 0xFF;
constexpr int big_endian_mark = 0xFE;

}  // namespace

std::optional<std::string> text_lines::next() {
  if (number_++ == 0) read_mark();
  int character = next_character();
  if (after_return_ && character == '\n') character = next_character();
  if (character == end_of_file) return std::nullopt;
  std::string line;
  for (; character != end_of_file && character != '\n' && character != '\r';
       character = next_character()) {
    if (character == 0)
      throw error{errc::invalid_value, "this is not text, or is UTF-16 without a byte-order mark"};
    if (line.size() == longest)
      throw error{errc::invalid_value, fmt::format("longer than {} characters", longest)};
    line += static_cast<char>(character);
  }
  after_return_ = character == '\r';
  return line;
}

void text_lines::read_mark() {
  const int first = input_.peek();
  if (first != utf8_mark && first != little_endian_mark && first != big_endian_mark) return;
  std::string mark(first == utf8_mark ? 3 : 2, '\0');
  input_.read(mark.data(), std::ssize(mark));
  if (mark != "\xEF\xBB\xBF" && mark != "\xFF\xFE" && mark != "\xFE\xFF") {
    throw error{errc::invalid_value, "this is not text"};
  }
  first_mark_byte_ = first;
}

int text_lines::next_character() {
  const int first = input_.get();
  if (first_mark_byte_ != little_endian_mark && first_mark_byte_ != big_endian_mark) return first;
  const int second = input_.get();
  if (second == end_of_file) return end_of_file;
  const int unit =
      first_mark_byte_ == big_endian_mark ? first * 256 + second : second * 256 + first;
  if (unit == 0x00A0 || unit == 0x2013) return ' ';
  return unit < 0x80 ? unit : '?';
}

std::ifstream open_input(const std::string& path) {
  std::ifstream file{path, std::ios::binary};
  const int cause = file ? EISDIR : errno;
  if (!file || std::filesystem::is_directory(path)) {
    throw error{errc::invalid_value, fmt::format("cannot read {}: {}", in_quotes(path),
                                                 std::generic_category().message(cause))};
  }
  return file;
}

}  // namespace hart::analysis

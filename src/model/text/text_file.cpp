#include "model/text/text_file.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include "model/text/charset.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <fstream>

namespace hart::detail {
namespace {

namespace conv = boost::locale::conv;

[[noreturn]] void reject_text(std::string_view cause) {
  throw error{errc::invalid_value, fmt::format("{}: save it as UTF-8", cause)};
}

std::string from_utf16(std::string_view saved, bool big_endian) {
  if (saved.size() % 2 != 0) reject_text("it is UTF-16 that was cut short");
  std::u16string units;
  for (std::size_t at = 0; at < saved.size(); at += 2) {
    const auto high = static_cast<std::uint8_t>(saved[big_endian ? at : at + 1]);
    const auto low = static_cast<std::uint8_t>(saved[big_endian ? at + 1 : at]);
    units.push_back(static_cast<char16_t>(high * 256 + low));
  }
  try {
    return conv::utf_to_utf<char>(units, conv::stop);
  } catch (const conv::conversion_error&) {
    reject_text("it is damaged UTF-16");
  }
}

std::string from_windows_1252(std::string_view saved) {
  // The bytes from 0x80 to 0x9F; all others are their own code points.
  constexpr std::u16string_view unlike_latin1 =
      u"\u20AC\uFFFD\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\uFFFD\u017D"
      u"\uFFFD\uFFFD\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\uFFFD"
      u"\u017E\u0178";
  std::u16string units;
  for (const char character : saved) {
    const auto byte = static_cast<std::uint8_t>(character);
    units.push_back(byte >= 0x80 && byte < 0xA0 ? unlike_latin1[byte - 0x80U] : char16_t{byte});
  }
  return conv::utf_to_utf<char>(units);
}

std::size_t first_line_not_in_utf8(std::string_view saved) {
  std::size_t line = 1;
  while (const auto character = take_character(saved)) {
    line += *character == '\n' ? 1U : 0U;
    if (saved.empty()) break;
  }
  return line;
}

std::string to_utf8(std::string_view saved, code_page legacy) {
  if (saved.starts_with("\xFF\xFE")) return from_utf16(saved.substr(2), false);
  if (saved.starts_with("\xFE\xFF")) return from_utf16(saved.substr(2), true);
  if (saved.size() >= 2 && (saved[0] == 0) != (saved[1] == 0))
    return from_utf16(saved, saved[0] == 0);
  const bool marked = saved.starts_with("\xEF\xBB\xBF");
  try {
    return conv::utf_to_utf<char>(std::string{saved.substr(marked ? 3 : 0)}, conv::stop);
  } catch (const conv::conversion_error&) {
    if (!marked && legacy == code_page::assume_1252) return from_windows_1252(saved);
    reject_text(fmt::format("line {} is in a Windows code page, or is damaged",
                            first_line_not_in_utf8(saved)));
  }
}

}  // namespace

std::string to_plain_text(std::string_view saved, code_page legacy) {
  std::string plain = to_utf8(saved, legacy);
  if (plain.find('\0') != std::string::npos) reject_text("it is not text, or is UTF-32");
  boost::algorithm::replace_all(plain, "\r\n", "\n");
  std::ranges::replace(plain, '\r', '\n');
  return plain;
}

std::string read_text_file(const std::filesystem::path& path, std::size_t size_limit,
                           code_page legacy) {
  const auto refusal = [&path](std::string_view cause) {
    return error{errc::invalid_value,
                 fmt::format("cannot read {}: {}", in_quotes(path.string()), cause)};
  };
  std::ifstream file{path, std::ios::binary};
  std::string saved(size_limit + 1, '\0');
  if (file) file.read(saved.data(), std::ssize(saved));
  if (!file && !file.eof()) throw refusal(std::generic_category().message(errno));
  if (!file.eof()) throw refusal(fmt::format("it is longer than {} bytes", size_limit));
  saved.resize(static_cast<std::size_t>(file.gcount()));
  try {
    return to_plain_text(saved, legacy);
  } catch (const error& failure) {
    throw refusal(failure.what());
  }
}

}  // namespace hart::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace hart::detail {

/// What to do with text in a Windows code page, which does not say which one it is.
enum class code_page : std::uint8_t {
  refuse,
  assume_1252,  ///< Only where the words do not matter.
};

/// Text as editors and spreadsheets save it, as UTF-8 with `\n` ending each line. It may be UTF-8
/// or UTF-16, with or without a byte-order mark.
/// Errors: throws `errc::invalid_value` if it is no text.
std::string to_plain_text(std::string_view saved, code_page legacy = code_page::refuse);

/// The same for a file. Errors: also if it cannot be read or has more than `size_limit` bytes.
std::string read_text_file(const std::filesystem::path& path, std::size_t size_limit,
                           code_page legacy = code_page::refuse);

}  // namespace hart::detail

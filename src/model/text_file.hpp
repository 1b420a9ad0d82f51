#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace hart::detail {

/// Text as editors and spreadsheets save it, as UTF-8 with `\n` ending each line. It may be UTF-8
/// or UTF-16, with or without a byte-order mark; what is neither is taken for Windows-1252.
/// Errors: throws `errc::invalid_value` if it is no text.
std::string to_plain_text(std::string_view saved);

/// The same for a file. Errors: also if it cannot be read or has more than `size_limit` bytes.
std::string read_text_file(const std::filesystem::path& path, std::size_t size_limit);

}  // namespace hart::detail

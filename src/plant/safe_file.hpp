#pragma once

#include <filesystem>
#include <string_view>

// Each returns once the content is on disk. Errors: throws `errc::invalid_value`, with the cause.
namespace hart::plant::detail {

/// Leaves the old content or the new, whatever happens. A symbolic link is followed.
void replace_file(const std::filesystem::path& path, std::string_view content);

/// False, with nothing changed, if the name is taken.
bool create_file(const std::filesystem::path& path, std::string_view content);

/// Adds a line, on a line of its own even if a crash has torn the last.
void append_line(const std::filesystem::path& path, std::string_view line);

}  // namespace hart::plant::detail

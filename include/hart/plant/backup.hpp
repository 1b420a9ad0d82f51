#pragma once

#include <hart/model/session.hpp>

#include <filesystem>

namespace hart::plant {

/// A setting that is missing from a backup, a comparison or a restore, and why.
struct omission {
  std::string setting;
  std::string reason;
};

/// One device's identity and settings. It holds no password.
struct backup {
  static constexpr unsigned format_version = 1;         ///< The newest, which is written.
  static constexpr std::size_t longest_file = 1 << 20;  ///< In bytes.
  static constexpr std::size_t deepest_nesting = 16;    ///< Of the JSON that is read.

  std::shared_ptr<const hart::plugin> plugin;
  device_identity identity{};
  value::record settings{};  ///< In the plugin's order.
  std::vector<omission> not_read{};
};

/// Reads every setting of the device's plugin, by reads alone. One that the device lacks, or
/// that a device without a plugin of its own refuses, is listed in `not_read`. Errors: those of
/// `session`.
task<backup> take_backup(session& device, std::function<void(const progress&)> on_progress = {});

/// Indented JSON, the same for the same settings.
std::string to_json(const backup& saved);

/// Reads what `to_json` wrote, and takes its plugin from `plugins`.
/// Errors: throws `errc::invalid_value` or `errc::unknown_name`, naming the line.
backup parse_backup(std::string_view json, const registry& plugins);

/// The same for a file in any usual encoding.
backup load_backup(const std::filesystem::path& path, const registry& plugins);

/// Replaces the file in one step, and waits for the disk. Errors: throws `errc::invalid_value`.
void save_backup(const backup& saved, const std::filesystem::path& path);

/// Saves it as `NAME.before-N.EXT` beside `path`, with the first N that no file has, and gives that
/// name. Errors: as `save_backup`.
std::filesystem::path save_backup_beside(const backup& saved, const std::filesystem::path& path);

/// As in "current_trim: it cannot be read back".
std::string to_string(const omission& missing);

/// An array with a record of `setting` and `reason` for each.
value to_value(const std::vector<omission>& missing);

/// The settings, on one line.
inline std::string to_string(const backup& shown) { return to_string(value{shown.settings}); }

}  // namespace hart::plant

template <>
struct fmt::formatter<hart::plant::omission>
    : hart::detail::to_string_formatter<hart::plant::omission> {};

template <>
struct fmt::formatter<hart::plant::backup>
    : hart::detail::to_string_formatter<hart::plant::backup> {};

#pragma once

#include <hart/frame/address.hpp>
#include <hart/model/scheduler.hpp>

#include <filesystem>
#include <optional>
#include <vector>

namespace hart::plant {

/// One device to monitor. With none of the first three, it is at the link's default address.
struct device_entry {
  std::optional<unsigned> address{};
  std::optional<std::string> tag{};  ///< Tried as a tag, then as a long tag.
  std::optional<unique_id> uid{};
  std::string plugin{};  ///< Empty to go by the device's type.
  std::size_t line = 0;  ///< In its file, for errors.
};

/// One link to monitor.
struct loop_entry {
  std::string link;
  std::string name{};  ///< The link, if empty.
  duration interval = std::chrono::seconds{1};
  std::vector<device_entry> devices{};  ///< With none, the one at the default address.
  std::size_t line = 0;
};

/// What a `monitor` polls.
struct plant_file {
  static constexpr unsigned format_version = 1;         ///< The newest that is read.
  static constexpr std::size_t longest_file = 1 << 20;  ///< In bytes.
  static constexpr std::size_t longest_line = 4200;     ///< In bytes.

  std::vector<loop_entry> loops;
};

/// Reads the TOML form. Errors: throws `errc::invalid_value` or `unknown_name`, naming the line.
plant_file parse_plant(std::string_view toml);

/// The same for a file in any usual encoding.
plant_file load_plant(const std::filesystem::path& path);

}  // namespace hart::plant

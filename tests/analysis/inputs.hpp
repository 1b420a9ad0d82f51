#pragma once

#include <hart/analysis/decode.hpp>
#include <hart/devices.hpp>

#include "support/errors.hpp"

#include <unistd.h>

namespace hart::test {

// Command 1 to a recorded LD301, and its reply: 0 mmH2O.
inline const std::string pv_request = "82BE0105F04D010084";
inline const std::string pv_reply = "86BE0105F04D010700440400000000C7";

inline const registry& instruments() {
  static const registry all = all_plugins();
  return all;
}

/// A member of a record as JSON, or "absent".
inline std::string member(const value& record, std::string_view key) {
  return record.find(key) == nullptr ? "absent" : to_json(*record.find(key));
}

/// Keeps all that a reader passes on.
struct collector {
  analysis::decode_options options(std::string device = {}) {
    return {std::move(device), [this](const auto& found) { frames.push_back(found.record); },
            [this](std::string_view words) { notices.emplace_back(words); }};
  }

  std::vector<value> frames;
  std::vector<std::string> notices;
};

/// A name for a file, which is removed at the end.
struct scratch_file {
  explicit scratch_file(std::string_view name)
      : path{std::filesystem::temp_directory_path() / fmt::format("hart-{}-{}", getpid(), name)} {}
  scratch_file(const scratch_file&) = delete;
  scratch_file& operator=(const scratch_file&) = delete;
  ~scratch_file() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }

  std::filesystem::path path;
};

}  // namespace hart::test

#pragma once

#include <hart/frame/frame.hpp>
#include <hart/model/plugin.hpp>

namespace hart::detail {

/// Tells which frames may hold a password, and blanks them.
class password_filter {
 public:
  explicit password_filter(const registry& plugins);

  /// From now on this command is secret for every device.
  void add(std::uint16_t command);

  [[nodiscard]] bool is_secret(const frame_candidate& heard) const;

  /// The frame, with zeros for its data if that is secret. A checksum that held still does.
  [[nodiscard]] bytes blanked(byte_view raw) const;

 private:
  struct secret_command {
    std::uint16_t device_type;  ///< As a long address has it; 0 for any.
    std::uint16_t command;

    friend bool operator==(secret_command, secret_command) = default;
  };

  std::vector<secret_command> secrets_;
};

}  // namespace hart::detail

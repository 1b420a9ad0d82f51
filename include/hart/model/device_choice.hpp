#pragma once

#include <hart/model/value.hpp>

#include <functional>
#include <optional>

namespace hart {

/// Which device on a link is meant, on either protocol. Give at most one of `address`, `tag` and
/// `uid`. With none, it is the device at the first address: 0 on HART, and 1 on Modbus.
struct device_choice {
  std::optional<unsigned> address{};  ///< A polling address, or a Modbus unit.
  std::optional<std::string> tag{};   ///< A tag or a long tag.
  std::optional<std::string> uid{};   ///< A unique id: ten hex digits, as a scan gives them.
  std::string plugin{};               ///< The plugin to bind, if not that of the device's type.
};

/// Which addresses a scan tries; by default, all that the protocol has.
struct scan_range {
  std::optional<unsigned> from{};
  std::optional<unsigned> to{};
  /// Called before each address, with the share of the range that has been tried.
  std::function<void(unsigned address, double done)> on_progress{};
};

/// An address at which something answered. What is not known is empty.
struct scan_result {
  unsigned address = 0;
  std::optional<unsigned> sub_device{};  ///< Its index, if it is behind a gateway at `address`.
  std::string device{};                  ///< The name of its plugin.
  std::string manufacturer{};
  std::optional<std::uint16_t> device_type{};
  std::string uid{};
  std::optional<unsigned> hart_revision{};
  std::string tag{};
  std::string problem{};  ///< Why something is missing.

  /// What finds this device again, behind a gateway too.
  [[nodiscard]] device_choice choice() const;
};

/// A record of `address`, `sub_device`, `device`, `manufacturer`, `device_type`, `unique_id`,
/// `hart_revision`, `tag` and `problem`, with null for what is not known.
value to_value(const scan_result& found);

/// That record on one line.
inline std::string to_string(const scan_result& found) { return to_string(to_value(found)); }

}  // namespace hart

template <>
struct fmt::formatter<hart::scan_result> : hart::detail::to_string_formatter<hart::scan_result> {};

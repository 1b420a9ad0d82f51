#pragma once

#include <hart/commands/identity.hpp>
#include <hart/master/burst_handler.hpp>
#include <hart/model/message.hpp>

namespace hart {

/// Selects a device by its tag: up to 8 characters of packed ASCII.
struct tag {
  hart::text text;
};

/// Selects a device by its long tag: up to 32 characters of Latin-1, from HART 6.
struct long_tag {
  hart::text text;
};

/// How to find one device.
using device_selector = std::variant<polling_address, unique_id, tag, long_tag>;

/// An address at which something answered.
struct scan_entry {
  polling_address address{};
  std::optional<hart::identity> identity{};  ///< Empty if the answer could not be used.
  std::string device{};                      ///< The name of its plugin.
  std::string tag{};
  std::string problem{};                 ///< Why the identity or the tag is missing.
  std::optional<unsigned> sub_device{};  ///< Its index, if it is behind a gateway at `address`.
};

/// Which addresses to try. A silent one is asked once, and takes about 0.6 s. HART-IP has one peer,
/// so there only the first is tried.
struct scan_options {
  polling_address from{0};
  polling_address to{polling_address::highest};
  std::function<void(polling_address)> on_progress{};  ///< Called before each address.
};

/// A record of `address`, `sub_device`, `device`, `manufacturer`, `device_type`, `unique_id`,
/// `hart_revision`, `tag` and `problem`, with null for what is not known.
value to_value(const scan_entry& entry);

/// That record on one line.
std::string to_string(const scan_entry& entry);

/// The text, made printable.
inline std::string to_string(const tag& shown) { return to_string(shown.text); }

/// The text, made printable.
inline std::string to_string(const long_tag& shown) { return to_string(shown.text); }

}  // namespace hart

template <>
struct fmt::formatter<hart::scan_entry> : hart::detail::to_string_formatter<hart::scan_entry> {};

template <>
struct fmt::formatter<hart::tag> : hart::detail::to_string_formatter<hart::tag> {};

template <>
struct fmt::formatter<hart::long_tag> : hart::detail::to_string_formatter<hart::long_tag> {};

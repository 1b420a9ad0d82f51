#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

namespace hart {

/// How text or a list of bytes is held and shown.
enum class encoding : std::uint8_t {
  latin1,        ///< A byte a character, padded with zeros.
  packed_ascii,  ///< Four characters in three bytes, padded with spaces.
  hex,           ///< For a list of bytes without meaning: shown and typed as one hex string.
};

/// What a description says of a field beyond its type. Limits bind requests only.
struct field_options {
  std::size_t size = 0;  ///< Bytes on the wire, where the type's default is wrong.
  hart::encoding encoding = encoding::latin1;

  /// The bits that hold the field. Shifted down, except for `flags`.
  std::uint32_t mask = 0;
  bool shared = false;  ///< The next field lies in the same bytes, under another mask.

  double step = 0;         ///< What one count on the wire is worth; seconds for a duration.
  bool is_signed = false;  ///< Whether that count is signed.

  /// Calendar fields, a letter for each part: `D`, `M`, `Y`, `h`, `m` and `s` take a byte, and `t`
  /// is HART's four-byte time. The defaults are `DMY`, `t` and `DMYt`.
  std::string_view layout;
  int epoch = 1900;  ///< The year that `Y` counts from.

  std::optional<double> min;  ///< In the field's own unit; seconds for a duration.
  std::optional<double> max;
  std::initializer_list<std::int64_t> only;  ///< The only numbers or codes allowed, if any.
  bool open = false;          ///< A request may hold a code without a name, or a NaN.
  std::size_t min_items = 0;  ///< For a list; binds replies too.
  bool has_default = false;   ///< Someone who types the request may leave the field out.

  std::string_view unit;     ///< A symbol, where the field always has the same.
  std::string_view summary;  ///< A few words for help, where the name is not enough.
};

}  // namespace hart

#pragma once

#include <hart/model/format.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace hart {

/// The UTF-8 text of a field. It is held in place, which keeps requests trivially copyable:
/// GCC 12 destroys a `std::string` twice if its struct is built inside a `co_await` expression.
class text {
 public:
  /// In bytes; more than any field holds. Longer text is cut, and refused when it is encoded.
  static constexpr std::size_t capacity = 134;

  constexpr text() = default;

  /// Copies up to `capacity` bytes, unchecked.
  constexpr text(std::string_view utf8) noexcept
      : size_{static_cast<std::uint8_t>(std::min(utf8.size(), capacity))} {
    std::copy_n(utf8.begin(), size_, bytes_.begin());
  }

  /// The same for a string that ends in a zero; `utf8` must not be null.
  constexpr text(const char* utf8) noexcept : text{std::string_view{utf8}} {}

  /// The same for a `std::string`.
  text(const std::string& utf8) noexcept : text{std::string_view{utf8}} {}

  /// The bytes as they are, for as long as this object is unchanged. To show them, use `to_string`.
  [[nodiscard]] constexpr std::string_view view() const noexcept { return {bytes_.data(), size_}; }

  /// A copy of `view()`.
  [[nodiscard]] std::string str() const { return std::string{view()}; }

  /// Whether it has no characters.
  [[nodiscard]] constexpr bool empty() const noexcept { return size_ == 0; }

  friend constexpr bool operator==(const text& left, const text& right) noexcept {
    return left.view() == right.view();
  }

 private:
  std::array<char, capacity> bytes_{};
  std::uint8_t size_ = 0;
};

/// Text that is sent to a device and shown nowhere: not in a trace, an error, a record or JSON.
class password {
 public:
  constexpr password() = default;

  /// Copies the text, as `text` does.
  constexpr explicit password(std::string_view utf8) noexcept : text_{utf8} {}

  /// The one way to the text.
  [[nodiscard]] constexpr std::string_view reveal() const noexcept { return text_.view(); }

  friend constexpr bool operator==(const password&, const password&) = default;

 private:
  text text_;
};

/// `untrusted` made safe for a terminal: control characters and broken UTF-8 become `\xNN`.
std::string printable(std::string_view untrusted);

/// `printable`, in single quotes and cut to a length that suits an error message.
std::string in_quotes(std::string_view untrusted);

/// The text, made `printable`.
inline std::string to_string(const text& shown) { return printable(shown.view()); }

/// Asterisks, whatever the password.
inline std::string to_string(const password& /*hidden*/) { return "********"; }

}  // namespace hart

template <>
struct fmt::formatter<hart::text> : hart::detail::to_string_formatter<hart::text> {};

template <>
struct fmt::formatter<hart::password> : hart::detail::to_string_formatter<hart::password> {};

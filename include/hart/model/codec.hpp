#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/fields.hpp>
#include <hart/model/value.hpp>

#include <functional>
#include <memory>

namespace hart {

/// A request as someone typed it.
struct arguments {
  /// Bare values in wire order, or `FIELD=VALUE`. A nested field is `outer.inner`; the items of a
  /// list are separate bare values, or joined by commas.
  std::vector<std::string> words{};

  /// Asked for each password field by its name. A password is never taken from `words`.
  std::function<password(std::string_view field)> ask_password{};
};

/// One field, as help and reference tables show it.
struct field_info {
  std::string name;  ///< As typed: `outer.inner` if nested.
  /// `integer`, `boolean`, `enum`, `flags`, `float`, `duration`, `date`, `time`, `date_time`,
  /// `text`, `password` or `bytes`.
  std::string type;
  std::string unit;
  std::string summary;
  std::string allowed;               ///< What a request may hold, in words.
  std::vector<std::string> choices;  ///< The names of an enum or flag set.
  bool optional = false;
  std::size_t max_items = 0;  ///< Not 0 if the field repeats.
};

namespace detail {

/// A described struct without its type.
class message_ref {
 public:
  template <described Message>
  message_ref(Message& message) noexcept
      : message_{std::addressof(message)}, describe_{&describe_as<Message>} {}

  void accept(field_visitor& visitor) const {
    fields field{visitor};
    describe_(message_, field);
  }

 private:
  template <class Message>
  static void describe_as(void* message, fields& field) {
    static_cast<Message*>(message)->describe(field);
  }

  void* message_;
  void (*describe_)(void*, fields&);
};

bytes encode_fields(message_ref message, unsigned revision, bool check_limits);
std::size_t decode_fields(message_ref message, byte_view data, unsigned revision);
value show_fields(message_ref message, unsigned revision);
void parse_fields(message_ref message, const arguments& typed, unsigned revision);
void load_fields(message_ref message, const value& shown, unsigned revision);
std::vector<field_info> list_fields(message_ref message);
std::string show_scalar_as_text(const scalar_type& type, const scalar& held);

/// Whether any field, optional ones included, is a password.
bool has_password(message_ref message);

}  // namespace detail

/// The data bytes of a request, for a device of this HART revision if that matters.
/// Errors: throws `errc::value_too_small`, `value_too_large` or `invalid_value`, naming the field
/// and what it allows.
template <described Message>
bytes encode(Message message, unsigned revision = 0) {
  return detail::encode_fields(message, revision, true);
}

/// Like `encode`, but without the limits that bind requests: for a simulator's replies.
template <described Message>
bytes encode_reply(Message message, unsigned revision = 0) {
  return detail::encode_fields(message, revision, false);
}

/// The fields in `data`; surplus bytes are ignored, and no limit is checked.
/// Errors: throws `errc::malformed_reply` if `data` is shorter than the oldest form.
template <described Message>
Message decode(byte_view data, unsigned revision = 0) {
  Message message{};
  detail::decode_fields(message, data, revision);
  return message;
}

/// The fields as a record. Absent ones are left out, and passwords are asterisks.
template <described Message>
value to_value(Message message, unsigned revision = 0) {
  return detail::show_fields(message, revision);
}

/// The reverse of `to_value`. No limit is checked.
/// Errors: throws `errc::invalid_value` or `errc::unknown_name`, naming the field.
template <described Message>
Message from_value(const value& shown, unsigned revision = 0) {
  Message message{};
  detail::load_fields(message, shown, revision);
  return message;
}

/// The request that someone typed. Errors: throws `errc::unknown_name` or as `encode`.
template <described Message>
Message parse(const arguments& typed, unsigned revision = 0) {
  Message message{};
  detail::parse_fields(message, typed, revision);
  return message;
}

/// The name of an enumerator, or its number if it has none.
template <detail::named_enum Enum>
std::string name_of(Enum code) {
  return detail::show_scalar_as_text(detail::type_of<Enum>(), detail::to_scalar(code));
}

namespace detail {

template <class T>
concept formatted_as_field =
    named_enum<T> || is_flags<T> || std::is_same_v<T, time_of_day> || std::is_same_v<T, date_time>;

}  // namespace detail
/// Its name and type.
std::string to_string(const field_info& shown);

}  // namespace hart

/// Formats every described struct, named enum, flag set and time of a device's clock. That takes in
/// a program's own Boost.Describe enums: a formatter for one of those must be a full
/// specialisation.
template <class T>
  requires hart::described<T> || hart::detail::formatted_as_field<T>
struct fmt::formatter<T, char> : fmt::formatter<std::string_view> {
  template <class Context>
  auto format(const T& shown, Context& context) const {
    namespace detail = hart::detail;
    std::string text;
    if constexpr (hart::described<T>) {
      text = to_string(hart::to_value(shown));
    } else {
      text = detail::show_scalar_as_text(detail::type_of<T>(), detail::to_scalar(shown));
    }
    return fmt::formatter<std::string_view>::format(text, context);
  }
};

template <>
struct fmt::formatter<hart::field_info> : hart::detail::to_string_formatter<hart::field_info> {};

#pragma once

#include <hart/model/field_types.hpp>
#include <hart/model/text.hpp>

#include <boost/describe/enum.hpp>
#include <boost/describe/enumerators.hpp>

#include <span>
#include <string>
#include <string_view>

namespace hart::detail {

struct enum_name {
  std::int64_t code;
  std::string_view name;
};

template <template <class...> class List, class... Enumerator>
constexpr std::array<enum_name, sizeof...(Enumerator)> name_table(List<Enumerator...> /*all*/) {
  return {enum_name{static_cast<std::int64_t>(Enumerator::value), Enumerator::name}...};
}

/// An enum too long for Boost.Describe has a function `enum_names(Enum)` beside it instead.
template <class Enum>
concept named_enum =
    std::is_enum_v<Enum> && (boost::describe::has_describe_enumerators<Enum>::value ||
                             requires(Enum code) { enum_names(code); });

template <named_enum Enum>
std::span<const enum_name> names_of() {
  if constexpr (boost::describe::has_describe_enumerators<Enum>::value) {
    static constexpr auto names = name_table(boost::describe::describe_enumerators<Enum>{});
    return names;
  } else {
    return enum_names(Enum{});
  }
}

enum class scalar_kind : std::uint8_t {
  integer,
  boolean,
  enumeration,
  flag_set,
  real,
  seconds,
  date,
  time,
  date_time,
  text,
  password,
};

/// What the compiled visitors need to know of a member's C++ type.
struct scalar_type {
  scalar_kind kind;
  std::size_t size = 0;
  bool is_signed = false;
  double step = 0;  ///< A duration's period; 0 if it is a float.
  std::span<const enum_name> names{};
};

/// A member's value, in the one of these that suits its kind.
struct scalar {
  std::int64_t integer = 0;
  double real = 0;
  date_time moment{};
  std::string characters{};
};

template <class T>
inline constexpr bool is_flags = false;
template <class Enum>
inline constexpr bool is_flags<flags<Enum>> = true;

template <class T>
concept chrono_duration = requires { typename T::period; };

template <class Enum>
std::span<const enum_name> flag_names(flags<Enum> /*set*/) {
  return names_of<Enum>();
}

template <class T>
scalar_type type_of() {
  if constexpr (std::is_same_v<T, bool>) {
    return {scalar_kind::boolean, 1};
  } else if constexpr (std::is_integral_v<T>) {
    return {scalar_kind::integer, sizeof(T), std::is_signed_v<T>};
  } else if constexpr (std::is_enum_v<T>) {
    return {scalar_kind::enumeration, sizeof(T), false, 0, names_of<T>()};
  } else if constexpr (is_flags<T>) {
    return {scalar_kind::flag_set, sizeof(T), false, 0, flag_names(T{})};
  } else if constexpr (std::is_same_v<T, float>) {
    return {scalar_kind::real, 4};
  } else if constexpr (chrono_duration<T>) {
    constexpr double period = double{T::period::num} / double{T::period::den};
    return {scalar_kind::seconds, 4, false, std::is_integral_v<typename T::rep> ? period : 0};
  } else if constexpr (std::is_same_v<T, date>) {
    return {scalar_kind::date};
  } else if constexpr (std::is_same_v<T, time_of_day>) {
    return {scalar_kind::time};
  } else if constexpr (std::is_same_v<T, date_time>) {
    return {scalar_kind::date_time};
  } else if constexpr (std::is_same_v<T, text>) {
    return {scalar_kind::text};
  } else {
    static_assert(std::is_same_v<T, password>, "this type cannot be a field: see hart::fields");
    return {scalar_kind::password};
  }
}

template <class T>
scalar to_scalar(const T& member) {
  if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    return {.integer = static_cast<std::int64_t>(member)};
  } else if constexpr (is_flags<T>) {
    return {.integer = member.bits};
  } else if constexpr (std::is_same_v<T, float>) {
    return {.real = member};
  } else if constexpr (chrono_duration<T>) {
    return {.real = std::chrono::duration<double>{member}.count()};
  } else if constexpr (std::is_same_v<T, date>) {
    return {.moment = {.date = member}};
  } else if constexpr (std::is_same_v<T, time_of_day>) {
    return {.moment = {.time = member}};
  } else if constexpr (std::is_same_v<T, date_time>) {
    return {.moment = member};
  } else if constexpr (std::is_same_v<T, text>) {
    return {.characters = member.str()};
  } else {
    return {.characters = std::string{member.reveal()}};
  }
}

template <class T>
void from_scalar(const scalar& held, T& member) {
  if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    member = static_cast<T>(held.integer);
  } else if constexpr (is_flags<T>) {
    member.bits = static_cast<typename T::mask>(held.integer);
  } else if constexpr (std::is_same_v<T, float>) {
    member = static_cast<float>(held.real);
  } else if constexpr (chrono_duration<T>) {
    const std::chrono::duration<double> seconds{held.real};
    if constexpr (std::is_integral_v<typename T::rep>) {
      member = std::chrono::round<T>(seconds);
    } else {
      member = std::chrono::duration_cast<T>(seconds);
    }
  } else if constexpr (std::is_same_v<T, date>) {
    member = held.moment.date;
  } else if constexpr (std::is_same_v<T, time_of_day>) {
    member = held.moment.time;
  } else if constexpr (std::is_same_v<T, date_time>) {
    member = held.moment;
  } else {
    member = T{std::string_view{held.characters}};
  }
}

}  // namespace hart::detail

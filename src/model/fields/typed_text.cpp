#include "model/fields/typed_text.hpp"

#include "model/fields/calendar.hpp"
#include "model/fields/limits.hpp"

#include <charconv>
#include <cmath>

namespace hart::detail {
namespace {

std::string_view trimmed(std::string_view typed) {
  typed.remove_prefix(std::min(typed.find_first_not_of(" \t"), typed.size()));
  return typed.substr(0, typed.find_last_not_of(" \t") + 1);
}

template <class Number, class... Base>
std::optional<Number> whole_text_as(std::string_view typed, Base... base) {
  if (typed.starts_with('+') && !typed.starts_with("+-")) typed.remove_prefix(1);
  Number number{};
  const char* end = typed.data() + typed.size();
  const auto [stop, fault] = std::from_chars(typed.data(), end, number, base...);
  return fault == std::errc{} && stop == end ? std::optional{number} : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view typed) {
  if (!typed.starts_with("0x") && !typed.starts_with("0X"))
    return whole_text_as<std::int64_t>(typed);
  return whole_text_as<std::uint32_t>(typed.substr(2), 16);
}

std::optional<std::int64_t> parse_boolean(std::string_view typed) {
  const std::string word = normal_name(typed);
  if (word == "true" || word == "on" || word == "yes" || word == "1") return 1;
  if (word == "false" || word == "off" || word == "no" || word == "0") return 0;
  return std::nullopt;
}

// Only what was typed is folded, never the name: "mpa" must not pass for "MPa".
std::optional<std::int64_t> parse_code(std::span<const enum_name> names, std::string_view typed) {
  for (const std::string& spelling : {std::string{typed}, normal_name(typed)}) {
    for (const auto& [code, name] : names) {
      if (name == spelling) return code;
    }
  }
  return parse_integer(typed);
}

std::optional<std::int64_t> parse_flags(std::span<const enum_name> names, std::string_view typed) {
  if (normal_name(typed) == "none") return 0;
  std::int64_t bits = 0;
  for (const std::string& part : split_at_commas(typed)) {
    const auto mask = parse_code(names, part);
    if (!mask) return std::nullopt;
    bits |= *mask;
  }
  return bits;
}

std::optional<double> parse_real(const scalar_field& field, std::string_view typed) {
  const auto number = whole_text_as<double>(typed);
  if (!number || std::abs(*number) > std::numeric_limits<float>::max()) return std::nullopt;
  // A duration finer than anyone types is rounded to its own period.
  const double period = field.options.step == 0 ? field.type.step : 0;
  return period > 0 && period < 0.001 ? std::round(*number / period) * period : *number;
}

std::optional<scalar> parse_by_kind(const scalar_field& field, std::string_view typed) {
  const auto held_as = [](const auto& parsed, auto member) -> std::optional<scalar> {
    if (!parsed) return std::nullopt;
    scalar held;
    held.*member = *parsed;
    return held;
  };
  switch (field.type.kind) {
    case scalar_kind::integer:
      return held_as(parse_integer(typed), &scalar::integer);
    case scalar_kind::boolean:
      return held_as(parse_boolean(typed), &scalar::integer);
    case scalar_kind::enumeration:
      return held_as(parse_code(field.type.names, typed), &scalar::integer);
    case scalar_kind::flag_set:
      return held_as(parse_flags(field.type.names, typed), &scalar::integer);
    case scalar_kind::real:
    case scalar_kind::seconds:
      return held_as(parse_real(field, typed), &scalar::real);
    default:
      return held_as(calendar_from_text(field.type.kind, typed), &scalar::moment);
  }
}

}  // namespace

std::string normal_name(std::string_view typed) {
  std::string name{typed};
  for (char& letter : name) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    if (letter == '-') letter = '_';
  }
  return name;
}

std::vector<std::string> split_at_commas(std::string_view typed) {
  std::vector<std::string> parts;
  for (bool more = !typed.empty(); more;) {
    const auto comma = typed.find(',');
    parts.emplace_back(trimmed(typed.substr(0, comma)));
    more = comma != std::string_view::npos;
    if (more) typed.remove_prefix(comma + 1);
  }
  return parts;
}

std::optional<scalar> parse_unchecked(const scalar_field& field, std::string_view typed) {
  if (field.type.kind == scalar_kind::text) return scalar{.characters = std::string{typed}};
  return parse_by_kind(field, trimmed(typed));
}

scalar parse_scalar(std::string_view path, const scalar_field& field, std::string_view typed) {
  const auto held = parse_unchecked(field, typed);
  if (!held) {
    const bool numeric = field.type.names.empty() && !is_calendar(field.type.kind);
    const bool has_comma = typed.find(',') != std::string_view::npos;
    reject_value(errc::invalid_value, path,
                 "cannot be " + in_quotes(typed) +
                     (numeric && has_comma ? " (write numbers without a comma, as in 1234.5)" : ""),
                 field);
  }
  // Checked before it is narrowed to the member's type, where 256 would become 0.
  check_limits(path, field, *held);
  return *held;
}

}  // namespace hart::detail

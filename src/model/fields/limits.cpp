#include "model/fields/limits.hpp"

#include <hart/model/codec.hpp>

#include "model/fields/calendar.hpp"
#include "model/fields/wire_form.hpp"

#include <cmath>

namespace hart::detail {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

struct bounds {
  double lowest = -unbounded;
  double highest = unbounded;
};

bounds bounds_of(const scalar_field& field) {
  const bool real = field.type.kind == scalar_kind::real || field.type.kind == scalar_kind::seconds;
  bounds range;
  if (const double step = real ? step_of(field) : 1; step != 0) {
    const auto counts = wire_range(field);
    range = {static_cast<double>(counts.lowest) * step, static_cast<double>(counts.highest) * step};
  }
  return {std::max(range.lowest, field.options.min.value_or(-unbounded)),
          std::min(range.highest, field.options.max.value_or(unbounded))};
}

bool is_listed(const scalar_field& field, std::int64_t code) {
  const auto& only = field.options.only;
  return only.size() == 0 || std::find(only.begin(), only.end(), code) != only.end();
}

std::string allowed_names(const scalar_field& field) {
  constexpr std::size_t most_shown = 40;
  const auto [lowest, highest] = bounds_of(field);
  std::vector<std::string> names;
  for (const auto& [code, name] : field.type.names) {
    const auto number = static_cast<double>(code);
    if (!is_listed(field, code) || number < lowest || number > highest) continue;
    names.push_back(fmt::format("{} ({})", name, code));
  }
  if (names.size() > most_shown) {
    return fmt::format("one of {} names, such as {}, or a code", names.size(),
                       fmt::join(std::span{names}.subspan(5, 7), ", "));
  }
  return fmt::format("{}{}{}", field.type.kind == scalar_kind::flag_set ? "none, or any of " : "",
                     fmt::join(names, ", "), field.options.open ? ", or another code" : "");
}

std::string allowed_numbers(const scalar_field& field) {
  const std::string_view symbol =
      field.type.kind == scalar_kind::seconds ? "s" : field.options.unit;
  const std::string unit = symbol.empty() ? "" : fmt::format(" {}", symbol);
  if (field.options.only.size() != 0) {
    return fmt::format("{}{}", fmt::join(field.options.only, ", "), unit);
  }
  const auto [lowest, highest] = bounds_of(field);
  if (std::isinf(lowest) && std::isinf(highest)) return {};
  if (std::isinf(highest)) return fmt::format("{:.10g}{} or more", lowest, unit);
  if (std::isinf(lowest)) return fmt::format("{:.10g}{} or less", highest, unit);
  const double step = step_of(field);
  const bool coarse = step >= 0.001;
  return fmt::format("{:.10g} to {:.10g}{}{}", lowest, highest, unit,
                     coarse ? fmt::format(" in steps of {:g}", step) : "");
}

// The nearest float to a limit such as 3.8 may lie just outside it.
void check_range(std::string_view path, const scalar_field& field, double number, bool as_float) {
  const auto rounded = [as_float](double exact) {
    return as_float ? double{static_cast<float>(exact)} : exact;
  };
  const auto [lowest, highest] = bounds_of(field);
  if (rounded(number) < rounded(lowest)) {
    reject_value(errc::value_too_small, path, "is too small", field);
  }
  if (rounded(number) > rounded(highest)) {
    reject_value(errc::value_too_large, path, "is too large", field);
  }
}

void check_real(std::string_view path, const scalar_field& field, double number) {
  const double step = step_of(field);
  if (std::isnan(number) && field.options.open && step == 0) return;
  if (!std::isfinite(number)) reject_value(errc::invalid_value, path, "is not a number", field);
  check_range(path, field, number, true);
  const double counts = step == 0 ? 0 : number / step;
  const bool whole = std::abs(counts - std::round(counts)) <= 1e-6 + std::abs(counts) * 2e-7;
  const bool listed = field.options.only.size() == 0 ||
                      (number == std::round(number) && is_listed(field, std::llround(number)));
  if (!whole || !listed) reject_value(errc::invalid_value, path, "is between two steps", field);
}

bool is_allowed_code(const scalar_field& field, std::int64_t code) {
  const auto [lowest, highest] = bounds_of(field);
  const auto number = static_cast<double>(code);
  if (number < lowest || number > highest || !is_listed(field, code)) return false;
  if (field.options.open) return true;
  std::int64_t named_bits = 0;
  for (const enum_name& entry : field.type.names) {
    if (entry.code == code) return true;
    named_bits |= entry.code;
  }
  return field.type.kind == scalar_kind::flag_set && (code & ~named_bits) == 0;
}

}  // namespace

std::string allowed_values(const scalar_field& field) {
  switch (field.type.kind) {
    case scalar_kind::boolean:
      return "true or false";
    case scalar_kind::enumeration:
    case scalar_kind::flag_set:
      return allowed_names(field);
    case scalar_kind::date:
    case scalar_kind::time:
    case scalar_kind::date_time:
      return calendar_allowed(field);
    case scalar_kind::text:
    case scalar_kind::password:
      return field.options.encoding == encoding::packed_ascii
                 ? fmt::format("up to {} characters, no lower case", field.options.size / 3 * 4)
                 : fmt::format("up to {} Latin-1 characters", field.options.size);
    default:
      return allowed_numbers(field);
  }
}

void reject_value(errc code, std::string_view path, std::string_view fault,
                  const scalar_field& field) {
  const std::string allowed = allowed_values(field);
  throw error{code,
              fmt::format("{} {}{}{}", path, fault, allowed.empty() ? "" : "; allowed: ", allowed)};
}

void check_limits(std::string_view path, const scalar_field& field, const scalar& held) {
  const scalar_kind kind = field.type.kind;
  if (kind == scalar_kind::real || kind == scalar_kind::seconds) {
    check_real(path, field, held.real);
  } else if (is_calendar(kind)) {
    if (!calendar_fits(field, held.moment)) {
      reject_value(errc::invalid_value, path, "is not a moment that the device can hold", field);
    }
  } else if (kind != scalar_kind::text && kind != scalar_kind::password) {
    const bool named = kind == scalar_kind::enumeration || kind == scalar_kind::flag_set;
    if (!named) check_range(path, field, static_cast<double>(held.integer), false);
    if (!(named ? is_allowed_code(field, held.integer) : is_listed(field, held.integer))) {
      reject_value(errc::invalid_value, path, fmt::format("cannot be {}", held.integer), field);
    }
  }
}

}  // namespace hart::detail

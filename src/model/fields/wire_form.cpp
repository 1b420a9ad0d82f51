#include "model/fields/wire_form.hpp"

#include "model/fields/calendar.hpp"
#include "model/text/charset.hpp"

#include <bit>
#include <cmath>

namespace hart::detail {
namespace {

constexpr std::uint32_t wire_nan = 0x7FA00000;

bool is_real(scalar_kind kind) noexcept {
  return kind == scalar_kind::real || kind == scalar_kind::seconds;
}

bool is_text(scalar_kind kind) noexcept {
  return kind == scalar_kind::text || kind == scalar_kind::password;
}

bool is_signed(const scalar_field& field) noexcept {
  return field.type.is_signed || field.options.is_signed;
}

int shift_of(const scalar_field& field) noexcept {
  const bool in_place = field.options.mask == 0 || field.type.kind == scalar_kind::flag_set;
  return in_place ? 0 : std::countr_zero(field.options.mask);
}

std::uint64_t mask_of(const scalar_field& field) noexcept {
  if (field.options.mask != 0) return field.options.mask;
  return (std::uint64_t{1} << std::min<std::size_t>(8 * wire_size(field), 63)) - 1;
}

std::int64_t to_count(const scalar_field& field, const scalar& held) {
  if (!is_real(field.type.kind)) return held.integer;
  const double step = step_of(field);
  if (step == 0) {
    if (std::isnan(held.real)) return wire_nan;
    return std::bit_cast<std::uint32_t>(static_cast<float>(held.real));
  }
  const auto [lowest, highest] = wire_range(field);
  return std::clamp<std::int64_t>(std::llround(held.real / step), lowest, highest);
}

// Dividing by 10 gives the nearest double to 0.3; multiplying by 0.1 does not.
double scaled(std::int64_t count, double step) {
  const double per_unit = std::round(1 / step);
  const bool divides = step < 1 && std::abs(per_unit * step - 1) < 1e-12;
  return divides ? static_cast<double>(count) / per_unit : static_cast<double>(count) * step;
}

}  // namespace

std::size_t wire_size(const scalar_field& field) noexcept {
  if (is_calendar(field.type.kind)) return calendar_size(field);
  if (field.options.size != 0) return field.options.size;
  return field.type.kind == scalar_kind::real && field.options.step != 0 ? 2 : field.type.size;
}

double step_of(const scalar_field& field) noexcept {
  return field.options.step != 0 ? field.options.step : field.type.step;
}

count_range wire_range(const scalar_field& field) noexcept {
  const auto all = static_cast<std::int64_t>(mask_of(field) >> shift_of(field));
  return is_signed(field) ? count_range{-(all / 2) - 1, all / 2} : count_range{0, all};
}

bytes to_wire(const scalar_field& field, const scalar& held) {
  const std::size_t size = wire_size(field);
  if (is_calendar(field.type.kind)) return calendar_to_wire(field, held.moment);
  if (is_text(field.type.kind)) {
    return field.options.encoding == encoding::packed_ascii ? to_packed_ascii(held.characters, size)
                                                            : to_latin1(held.characters, size);
  }
  auto bits = static_cast<std::uint64_t>(to_count(field, held)) << shift_of(field) & mask_of(field);
  bytes wire(size);
  for (auto byte = wire.rbegin(); byte != wire.rend(); ++byte, bits >>= 8U) {
    *byte = static_cast<std::uint8_t>(bits);
  }
  return wire;
}

scalar from_wire(const scalar_field& field, byte_view wire) {
  const scalar_kind kind = field.type.kind;
  if (is_calendar(kind)) return {.moment = calendar_from_wire(field, wire)};
  if (is_text(kind)) {
    if (field.options.encoding == encoding::packed_ascii) {
      return {.characters = from_packed_ascii(wire)};
    }
    auto characters = from_latin1(wire);
    if (kind == scalar_kind::text) characters.erase(characters.find_last_not_of(' ') + 1);
    return {.characters = std::move(characters)};
  }
  std::uint64_t bits = 0;
  for (const std::uint8_t byte : wire) bits = bits << 8U | byte;
  auto count = static_cast<std::int64_t>((bits & mask_of(field)) >> shift_of(field));
  if (const auto [lowest, highest] = wire_range(field); count > highest) count += 2 * lowest;
  if (!is_real(kind)) return {.integer = count};
  if (const double step = step_of(field); step != 0) return {.real = scaled(count, step)};
  return {.real = std::bit_cast<float>(static_cast<std::uint32_t>(count))};
}

}  // namespace hart::detail

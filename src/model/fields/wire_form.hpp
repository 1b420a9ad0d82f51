#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/detail/field_visitor.hpp>

namespace hart::detail {

std::size_t wire_size(const scalar_field& field) noexcept;

/// What one count is worth, for a float or duration that travels as an integer; otherwise 0.
double step_of(const scalar_field& field) noexcept;

struct count_range {
  std::int64_t lowest;
  std::int64_t highest;
};

/// The integers that the field's bits can hold.
count_range wire_range(const scalar_field& field) noexcept;

/// Errors: throws `errc::invalid_value` for text that the field cannot hold.
bytes to_wire(const scalar_field& field, const scalar& held);

/// `wire` has the field's size.
scalar from_wire(const scalar_field& field, byte_view wire);

}  // namespace hart::detail

#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/detail/field_visitor.hpp>

namespace hart::detail {

/// True for the kinds that the functions below handle.
bool is_calendar(scalar_kind kind) noexcept;

std::size_t calendar_size(const scalar_field& field) noexcept;
bytes calendar_to_wire(const scalar_field& field, const date_time& moment);
date_time calendar_from_wire(const scalar_field& field, byte_view wire);

/// Whether the moment exists and the field can hold it exactly.
bool calendar_fits(const scalar_field& field, const date_time& moment);

/// ISO 8601; nothing for a moment that does not exist.
std::optional<std::string> calendar_to_text(scalar_kind kind, const date_time& moment);
std::optional<date_time> calendar_from_text(scalar_kind kind, std::string_view typed);

/// The form to type, and the years that fit.
std::string calendar_allowed(const scalar_field& field);

}  // namespace hart::detail

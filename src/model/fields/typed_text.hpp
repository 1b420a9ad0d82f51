#pragma once

#include <hart/model/detail/field_visitor.hpp>

#include <vector>

namespace hart::detail {

/// Lower case, with `_` for `-`: how names that people type are compared.
std::string normal_name(std::string_view typed);

/// The parts between commas, trimmed; none for empty text.
std::vector<std::string> split_at_commas(std::string_view typed);

/// The value that someone typed for a field. Errors: as `check_limits`, or if it is malformed.
scalar parse_scalar(std::string_view path, const scalar_field& field, std::string_view typed);

/// The same without its limits; empty if the text is malformed.
std::optional<scalar> parse_unchecked(const scalar_field& field, std::string_view typed);

}  // namespace hart::detail

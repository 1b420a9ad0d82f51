#pragma once

#include <hart/model/detail/field_visitor.hpp>

namespace hart::detail {

/// What a request may hold in this field, in words; empty if anything of its type will do.
std::string allowed_values(const scalar_field& field);

/// Throws an `error` that names the field by `path`, what is wrong with it, and what is allowed.
[[noreturn]] void reject_value(errc code, std::string_view path, std::string_view fault,
                               const scalar_field& field);

/// Errors: rejects a value that a request may not hold. Text is checked as it is encoded.
void check_limits(std::string_view path, const scalar_field& field, const scalar& held);

}  // namespace hart::detail

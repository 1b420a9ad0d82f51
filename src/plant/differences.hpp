#pragma once

#include <hart/plant/diff.hpp>

namespace hart::plant::detail {

/// The stored value of a setting, or null.
const value* find_setting(const backup& saved, std::string_view name);

/// The fields in which two values of one setting differ.
std::vector<difference> differences_in(const std::string& setting, const value& older,
                                       const value& newer);

/// "No value" cannot be written, so wherever `wanted` has none, this takes the present one.
value keeping_gaps(value wanted, const value& present);

/// As in "range.upper".
std::string path_of(const difference& found);

}  // namespace hart::plant::detail

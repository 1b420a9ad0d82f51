#pragma once

#include <hart/model/procedure.hpp>

// What a plugin offers, as values from which a program can build its help and its forms.
namespace hart {

/// A record with the members of `field_info`, where empty text is no value.
value to_value(const field_info& field);

/// A record of `number`, `name`, `effect`, `standard`, `summary`, the fields of its `request` and
/// `reply`, and its `responses`.
value to_value(const any_command& known);

/// A record of `name`, `summary`, `time_limit` in seconds, and `fields`.
value to_value(const any_procedure& known);

}  // namespace hart

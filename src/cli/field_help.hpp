#pragma once

#include <hart/model/codec.hpp>

namespace hart::cli {

/// The name, in brackets if it may be left out, and with dots if it repeats.
std::string usage_of(const field_info& field);

/// What it allows, and what it is for.
std::string help_of(const field_info& field);

}  // namespace hart::cli

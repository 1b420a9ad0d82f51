#pragma once

#include "cli/state_words.hpp"

namespace hart::cli {

/// The columns that printable text takes, colours aside. A rare character may count as too wide,
/// but none as too narrow.
std::size_t columns_of(std::string_view shown);

/// A name in at most `room` columns, with "…" in place of its middle if need be.
std::string shortened(std::string_view name, std::size_t room);

/// `start` and then `state`, in lines of at most `room` columns. Vital phrases go on to further
/// lines, and the first two stay together if they can. Lesser ones are dropped.
std::vector<std::string> fitted(std::string start, const state_words& state, std::size_t room);

}  // namespace hart::cli

#pragma once

#include <hart/plant/diff.hpp>
#include <hart/transport/device.hpp>

#include "cli/invocation.hpp"

// What `backup`, `diff` and `restore` share.
namespace hart::cli {

/// Takes a backup, saying so on a terminal.
plant::backup read_configuration(const invocation& given, const device& target);

/// A heading and a line for each item; nothing if there is none.
template <class Items>
std::string section(std::string_view heading, const Items& items) {
  return items.empty() ? "" : fmt::format("{}:\n  {}\n", heading, fmt::join(items, "\n  "));
}

}  // namespace hart::cli

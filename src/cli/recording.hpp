#pragma once

#include <hart/analysis/record.hpp>

#include "cli/terminal.hpp"

namespace hart::cli {

/// The hook for `--record`. Errors: throws `errc::invalid_value`.
inline trace_hook record_to(const std::string& path) {
  if (path == "-")
    throw error{errc::invalid_value, "--record needs a file: standard output carries the results"};
  return analysis::record_to_capture(path,
                                     [](const error& failure) { report_notice(failure.what()); });
}

}  // namespace hart::cli

#pragma once

#include <hart/model/trace.hpp>

#include "cli/verbs.hpp"

namespace hart::cli {

/// Whether this is a regular file that begins as pcap or pcapng does.
bool is_capture(const std::string& path);

/// Prints each HART-IP message in it. Errors: throws `errc::invalid_value`, after what it could
/// read.
exit_code decode_capture(const invocation& given, const std::string& path);

/// A hook that writes each whole frame to a new pcap file, as HART-IP over UDP between made-up
/// ends. Errors: throws `errc::invalid_value`.
trace_hook record_to(const std::string& path);

}  // namespace hart::cli

#pragma once

#include <hart/model/error.hpp>
#include <hart/model/trace.hpp>

#include <filesystem>

namespace hart::analysis {

/// A trace hook for a HART link that replaces the file with a pcap of every whole frame, as HART-IP
/// over UDP between made-up hosts. If a frame cannot be written, the recording stops and
/// `on_failure`, which must not throw, hears of it once.
/// Errors: throws `errc::invalid_value` if the file cannot be written, or without libpcap.
trace_hook record_to_capture(const std::filesystem::path& path,
                             std::function<void(const error&)> on_failure = {});

}  // namespace hart::analysis

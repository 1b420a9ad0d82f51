#pragma once

#include <hart/model/bytes.hpp>

#include <chrono>
#include <functional>
#include <optional>
#include <string>

// The seam to libpcap. Errors: in a build without it, each function throws `errc::invalid_value`.
namespace hart::analysis {

/// Gets a packet's time and its bytes from the IP header on, which are none if it is not IP.
using packet_hook = std::function<void(std::chrono::system_clock::time_point, byte_view)>;

/// Passes on every packet of a capture. If the file breaks off, gives the cause.
/// Errors: throws `errc::invalid_value`, naming the file, if it cannot be read at all.
std::optional<std::string> read_packets(const std::string& path, const packet_hook& use);

/// Replaces a file with a capture of IP packets, and gives the function that adds one.
/// Errors: both throw `errc::invalid_value` if the file cannot be written.
std::function<void(byte_view)> write_packets(const std::string& path);

}  // namespace hart::analysis

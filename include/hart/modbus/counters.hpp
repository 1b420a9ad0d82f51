#pragma once

#include <hart/model/format.hpp>

#include <boost/describe/class.hpp>

#include <cstdint>
#include <string>

namespace hart::modbus {

/// What a bus has seen since it was first opened, by cause.
struct link_counters {
  std::uint64_t requests_sent = 0;  ///< Resends and broadcasts included.
  std::uint64_t replies = 0;        ///< Accepted as the answer to a request; exceptions included.
  std::uint64_t exceptions = 0;
  std::uint64_t retries = 0;
  std::uint64_t timeouts = 0;           ///< Tries that drew nothing like a reply.
  std::uint64_t checksum_errors = 0;    ///< In frames that began as the reply should.
  std::uint64_t short_frames = 0;       ///< Began as the reply should, and were ended by silence.
  std::uint64_t bad_characters = 0;     ///< Parity and framing errors.
  std::uint64_t discarded_bytes = 0;    ///< In no good frame, or left waiting between calls.
  std::uint64_t echoes = 0;             ///< Our own requests, heard back.
  std::uint64_t foreign_frames = 0;     ///< From a unit other than the one last asked.
  std::uint64_t unmatched_replies = 0;  ///< From that unit, but late or for another request.

  friend bool operator==(const link_counters&, const link_counters&) = default;
};
BOOST_DESCRIBE_STRUCT(link_counters, (),
                      (requests_sent, replies, exceptions, retries, timeouts, checksum_errors,
                       short_frames, bad_characters, discarded_bytes, echoes, foreign_frames,
                       unmatched_replies))

/// The counters that are not zero, as NAME=VALUE.
std::string to_string(const link_counters& counters);

}  // namespace hart::modbus

template <>
struct fmt::formatter<hart::modbus::link_counters>
    : hart::detail::to_string_formatter<hart::modbus::link_counters> {};

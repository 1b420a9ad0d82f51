#pragma once

#include <hart/model/format.hpp>

#include <boost/describe/class.hpp>

#include <cstdint>
#include <string>

namespace hart {

/// What a link has seen since it was opened, by cause.
struct link_counters {
  std::uint64_t requests_sent = 0;  ///< Resends included.
  std::uint64_t replies = 0;        ///< Accepted as the answer to a request; refusals included.
  std::uint64_t retries = 0;
  std::uint64_t timeouts = 0;              ///< Tries that drew nothing like a reply.
  std::uint64_t communication_errors = 0;  ///< Replies that report a damaged request.
  std::uint64_t checksum_errors = 0;
  std::uint64_t bad_characters = 0;   ///< Parity and framing errors.
  std::uint64_t short_frames = 0;     ///< Ended by silence, or lacking their status bytes.
  std::uint64_t discarded_bytes = 0;  ///< Neither in a good frame nor its preambles.
  std::uint64_t echoes = 0;           ///< Our own requests, heard back.
  std::uint64_t bursts = 0;
  std::uint64_t other_master_frames = 0;      ///< Its requests, and the replies to them.
  std::uint64_t unmatched_replies = 0;        ///< To our role, but late or for another request.
  std::uint64_t duplicate_master_frames = 0;  ///< Requests in our role that we did not send.
  std::uint64_t missed_turns = 0;             ///< HOLD had passed when the host got to send.

  friend bool operator==(const link_counters&, const link_counters&) = default;
};
BOOST_DESCRIBE_STRUCT(link_counters, (),
                      (requests_sent, replies, retries, timeouts, communication_errors,
                       checksum_errors, bad_characters, short_frames, discarded_bytes, echoes,
                       bursts, other_master_frames, unmatched_replies, duplicate_master_frames,
                       missed_turns))

/// The counters that are not zero, as NAME=VALUE.
std::string to_string(const link_counters& counters);

}  // namespace hart

template <>
struct fmt::formatter<hart::link_counters>
    : hart::detail::to_string_formatter<hart::link_counters> {};

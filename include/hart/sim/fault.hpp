#pragma once

#include <hart/frame/frame.hpp>
#include <hart/model/scheduler.hpp>

#include <boost/describe/enum.hpp>

#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>

namespace hart::sim {

/// What goes wrong with one request.
enum class fault_kind : std::uint8_t {
  lost_request,      ///< No device hears it.
  lost_reply,        ///< It is carried out, and no reply comes.
  late_reply,        ///< The reply starts `span` after it, or when the line is next free.
  request_checksum,  ///< It is not carried out, and the device reports a checksum error.
  request_parity,    ///< It is not carried out, and the device reports a parity error.
  reply_checksum,    ///< It is carried out, and the reply's checksum is wrong.
  reply_parity,      ///< It is carried out, and a character of the reply has a parity error.
  echo,              ///< Its master hears it back, in one piece as it ends.
  split_reply,       ///< The reply pauses for `span` in the middle.
  busy,              ///< It is not carried out, and is answered with code 32.
  delayed_response,  ///< It is carried out once. Code 33, then 34 until `span` has passed.
};
BOOST_DESCRIBE_ENUM(fault_kind, lost_request, lost_reply, late_reply, request_checksum,
                    request_parity, reply_checksum, reply_parity, echo, split_reply, busy,
                    delayed_response)

/// A fault, and the requests that suffer it. Resends count as requests.
struct fault {
  /// For `times`: the fault never ends.
  static constexpr unsigned always = std::numeric_limits<unsigned>::max();

  fault_kind kind = fault_kind::lost_request;
  unsigned times = 1;  ///< How many requests it strikes.
  unsigned after = 0;  ///< How many it lets pass first.
  duration span = std::chrono::milliseconds{100};

  /// Only requests that this accepts are counted. Empty means all.
  std::function<bool(const frame_view&)> when{};
};

/// The enumerator's name.
std::string to_string(fault_kind kind);

/// The kind and the counts, as NAME=VALUE.
std::string to_string(const fault& planned);

}  // namespace hart::sim

template <>
struct fmt::formatter<hart::sim::fault_kind>
    : hart::detail::to_string_formatter<hart::sim::fault_kind> {};

template <>
struct fmt::formatter<hart::sim::fault> : hart::detail::to_string_formatter<hart::sim::fault> {};

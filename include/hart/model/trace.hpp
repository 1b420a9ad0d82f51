#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/format.hpp>
#include <hart/model/scheduler.hpp>

#include <boost/describe/enum.hpp>
#include <boost/describe/enum_to_string.hpp>

#include <cstdint>
#include <functional>
#include <string_view>

namespace hart {

/// What happened on a link.
enum class trace_kind : std::uint8_t {
  sent,       ///< Our request.
  received,   ///< The reply to it.
  overheard,  ///< A whole frame that was not our reply: a burst, an echo, another master's.
  damaged,    ///< A frame that failed its checks.
  note,       ///< No frame: a time-out, a retry, skipped junk.
};
BOOST_DESCRIBE_ENUM(trace_kind, sent, received, overheard, damaged, note)

/// One entry of a link's trace. Its views last only for the call of the hook.
struct trace_event {
  time_point time{};
  trace_kind kind = trace_kind::note;
  byte_view frame;          ///< Without preambles. A master blanks passwords before its hook runs.
  std::string_view remark;  ///< A few words on the cause; may be empty.
};

/// Runs on the link's scheduler, and must not block, throw, or destroy the link's client or
/// monitor.
using trace_hook = std::function<void(const trace_event&)>;

/// Kind, frame and remark.
inline std::string to_string(const trace_event& shown) {
  return fmt::format("{} {} {}", boost::describe::enum_to_string(shown.kind, ""),
                     to_hex(shown.frame, " "), shown.remark);
}

}  // namespace hart

template <>
struct fmt::formatter<hart::trace_event> : hart::detail::to_string_formatter<hart::trace_event> {};

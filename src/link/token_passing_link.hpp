#pragma once

#include <hart/frame/decoder.hpp>
#include <hart/link/counters.hpp>
#include <hart/model/trace.hpp>

#include "link/link_options.hpp"
#include "link/owed_replies.hpp"
#include "link/transaction.hpp"
#include "link/turn_keeper.hpp"

#include <deque>
#include <optional>
#include <string>
#include <variant>

namespace hart::detail {

/// The request has ended.
struct request_done {
  result<reply> outcome;
};

struct burst_heard {
  address source;
  reply published;
};

/// A `trace_event` that owns what it shows.
struct trace_entry {
  time_point time;
  trace_kind kind;
  bytes frame;
  std::string remark;
};

struct line_lost {
  error cause;
};

using link_event = std::variant<request_done, burst_heard, trace_entry, line_lost>;

/// What the driver is to do.
struct link_step {
  byte_view transmit;  ///< If not empty, write it now and call `on_sent` when it has left.
  time_point wake_at;  ///< Poll again then, or after any other call. `max()` means never.
};

/// One master's side of the token-passing protocol. It does no I/O and reads no clock: tell it what
/// happened, `poll` it, and take its events. It sends nothing but the request it was given.
class token_passing_link {
 public:
  token_passing_link(const link_options& options, time_point now);

  /// Starts afresh on a line that has been opened again. Only the owed replies are remembered.
  void reopen(time_point now);

  /// Takes a request, which ends in exactly one `request_done`. One at a time.
  void start(const address& destination, const request& content, std::size_t preambles,
             std::optional<unsigned> retries, time_point now);

  /// Sends no more for the request. A try that is on the wire runs to its end.
  void cancel(time_point now);

  void on_bytes(byte_view received, time_point now);
  void on_bad_character(time_point now);
  void on_sent(time_point now);

  /// The line is gone: this and every later request fail, until `reopen`.
  void on_lost(const error& cause, time_point now);

  /// Time-outs happen only here, so input that a slow host reads late still counts.
  /// The step's bytes last until the next poll.
  [[nodiscard]] link_step poll(time_point now);

  /// The oldest event not yet taken.
  [[nodiscard]] std::optional<link_event> take_event();

  /// Of the latest request, even once it has ended: its `request_done` may not be taken yet.
  [[nodiscard]] bool may_have_arrived() const noexcept;

  [[nodiscard]] link_counters counters() const noexcept;

 private:
  enum class state : std::uint8_t { idle, awaiting_turn, awaiting_reply };

  // Listening.
  template <class Decode>
  void decode(Decode run, time_point now);
  void flush_decoder(time_point now);
  void on_damaged(const frame_candidate& candidate, time_point now);
  void on_good(const frame_view& frame, time_point now);
  void on_request_in_own_role(const frame_view& frame, time_point now);
  void on_reply_to_own_role(const frame_view& frame, time_point now);

  // Asking.
  void await_turn(time_point now);
  [[nodiscard]] bool take_turn(time_point now);
  void transmit(time_point now);
  void check_reply_deadline(time_point now);
  void resend_or_fail(time_point now);
  void fail(error cause, time_point now);
  void finish(result<reply> outcome, time_point now);
  [[nodiscard]] time_point next_turn(time_point from) const;
  [[nodiscard]] time_point reply_deadline() const noexcept;
  [[nodiscard]] time_point wake_at(time_point now) const;

  void trace(trace_kind kind, byte_view frame, std::string remark, time_point now);
  void trace_junk(time_point now);

  link_options options_;
  turn_keeper turns_;
  owed_replies owed_;
  frame_decoder decoder_;
  link_counters counters_;
  std::deque<link_event> events_;
  std::optional<error> lost_;
  time_point last_heard_{};
  time_point duplicate_master_until_ = time_point::min();
  std::uint64_t junk_traced_ = 0;

  bytes last_sent_;
  bool transmitting_ = false;
  std::size_t echoes_due_ = 0;

  state state_ = state::idle;
  std::optional<transaction> transaction_;  ///< Present unless idle.
  time_point turn_deadline_{};
  time_point turn_sought_from_{};
  time_point first_try_start_{};
  time_point request_end_{};
  time_point reply_awaited_from_{};
  unsigned garbled_in_try_ = 0;
  bool reply_was_damaged_ = false;
  bool last_may_have_arrived_ = false;
};

}  // namespace hart::detail

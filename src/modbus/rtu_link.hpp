#pragma once

#include <hart/modbus/counters.hpp>

#include "modbus/link_options.hpp"

#include <array>

namespace hart::modbus::detail {

/// A request and where it goes.
struct exchange {
  unit_address unit;
  hart::request request;
  bool probe = false;  ///< No unit may be there: wait briefly, and take silence for the answer.
};

/// The rules of the bus, one exchange at a time, without I/O or a clock. After any call, the driver
/// calls `poll`, sends if that says so, takes any outcome, and polls again by `wake_at`.
class rtu_link {
 public:
  rtu_link(const link_options& options, trace_hook trace);

  /// Only once the last outcome has been taken.
  void start(const exchange& wanted, time_point now);

  /// No more tries: one that is on the wire runs its course.
  void cancel(time_point now);

  /// The line was closed, and any exchange is dropped without an outcome.
  void reset(time_point now);

  void on_bytes(byte_view received, time_point now);
  void on_bad_character(time_point now);
  void on_sent(time_point now);

  /// This many bytes had been waiting unread, and were dropped.
  void on_stale_input(std::size_t count, time_point now);

  /// True if the request may be sent now.
  [[nodiscard]] bool poll(time_point now);

  /// The frame to write, after `poll` has allowed it. The driver owes an `on_sent`.
  byte_view transmit(time_point now);

  std::optional<result<reply>> take_outcome();
  [[nodiscard]] time_point wake_at() const;

  /// Whether the unit may have acted on the latest exchange.
  [[nodiscard]] bool may_have_arrived() const noexcept { return may_have_arrived_; }

  [[nodiscard]] bool is_writing() const noexcept { return writing_; }

  /// Whether the reply came before `on_sent`, as it can on a line without a bit rate.
  [[nodiscard]] bool answered_early() const noexcept { return writing_ && answered_; }

  /// Whether a character could have arrived since the last that was heard.
  [[nodiscard]] bool may_have_input(time_point now) const { return now - busy_at_ >= character_; }

  void set_line(const serial_settings& line);
  [[nodiscard]] const serial_settings& line() const noexcept { return options_.line; }
  [[nodiscard]] const link_counters& counters() const noexcept { return counters_; }

 private:
  enum class phase : std::uint8_t { idle, ready, awaiting };

  /// What is known of the adapter.
  enum class echoing : std::uint8_t { unknown, no, yes };

  /// What the try on the wire has drawn so far.
  struct hearing {
    bool echo = false;
    bool noise = false;
    std::optional<unit_address> other{};  ///< Sent a whole frame that was not the reply.
  };

  void sift(bool silent, time_point now);
  std::size_t consume(byte_view head, bool silent, time_point now);
  std::optional<std::size_t> consume_echo(byte_view head, bool silent, time_point now);
  [[nodiscard]] std::optional<std::size_t> length_of(byte_view head, bool silent) const;
  [[nodiscard]] bool begins_as_reply(byte_view head) const;
  [[nodiscard]] bool is_reply(const frame_view& heard) const;
  void on_frame(const frame_view& heard, byte_view raw, time_point now);
  void on_reply(const frame_view& heard, time_point now);
  void on_junk(byte_view head, std::optional<std::size_t> length, time_point now);
  void on_deadline(time_point now);
  void prepare_try(time_point earliest);
  void finish(result<reply> outcome, time_point now);
  [[nodiscard]] error unanswered() const;
  [[nodiscard]] time_point send_at() const;
  [[nodiscard]] time_point give_up_at() const;
  void trace(trace_kind kind, byte_view frame, std::string_view remark, time_point now) const;

  link_options options_;
  trace_hook trace_;
  duration character_{};
  duration pause_{};
  link_counters counters_;
  echoing echoing_ = echoing::unknown;

  bytes input_;
  time_point busy_at_{};  ///< The end of the last character, heard or sent.
  bool writing_ = false;

  /// Until when each unit may still send a reply that would pass for that of a new request.
  std::array<time_point, unit_address::highest + 1> owed_until_{};

  phase phase_ = phase::idle;
  bytes frame_;
  frame_view asked_;
  hart::effect effect_ = effect::action;
  bool secret_ = false;
  bool probe_ = false;
  bool cancelled_ = false;
  bool answered_ = false;
  bool may_have_arrived_ = false;
  bool damaged_ = false;  ///< Some try drew noise.
  unsigned tries_ = 0;
  hearing heard_;
  time_point earliest_{};
  time_point deadline_{};
  time_point sent_at_{};
  std::optional<time_point> first_missed_{};  ///< When the first unanswered try was sent.
  std::optional<result<reply>> outcome_;
};

}  // namespace hart::modbus::detail

#include "modbus/rtu_link.hpp"

#include "modbus/functions.hpp"

#include <algorithm>

namespace hart::modbus::detail {
namespace {

// The standard fixes the pause above 19200 bit/s.
constexpr std::chrono::microseconds shortest_pause{1750};

constexpr std::chrono::milliseconds busy_pause{200};

}  // namespace

rtu_link::rtu_link(const link_options& options, trace_hook trace)
    : options_{options}, trace_{std::move(trace)} {
  set_line(options.line);
}

void rtu_link::set_line(const serial_settings& line) {
  options_.line = line;
  character_ = wire_time(line, 1);
  pause_ = options_.pause.value_or(std::max<duration>(wire_time(line, 7) / 2, shortest_pause));
}

void rtu_link::start(const exchange& wanted, time_point now) {
  const auto function = static_cast<std::uint8_t>(wanted.request.command);
  frame_ = encode_frame(wanted.unit, function, wanted.request.data);
  asked_ = {wanted.unit, function, byte_view{frame_}.subspan(2, wanted.request.data.size())};
  effect_ = wanted.request.effect;
  secret_ = wanted.request.secret;
  probe_ = wanted.probe;
  cancelled_ = may_have_arrived_ = damaged_ = false;
  tries_ = 0;
  first_missed_.reset();
  prepare_try(std::max(now, owed_until_.at(wanted.unit.number)));
}

void rtu_link::prepare_try(time_point earliest) {
  phase_ = phase::ready;
  earliest_ = earliest;
  deadline_ = std::max(earliest, busy_at_) + pause_ + options_.timeout;
}

void rtu_link::cancel(time_point now) {
  cancelled_ = true;
  if (phase_ == phase::ready) finish(error{errc::cancelled}, now);
}

void rtu_link::reset(time_point now) {
  if (phase_ != phase::idle) finish(error{errc::closed}, now);
  outcome_.reset();
  input_.clear();
  writing_ = false;
  // Another adapter may be plugged in.
  if (echoing_ == echoing::no) echoing_ = echoing::unknown;
}

// A blocking caller stops the loop when it is told, which must not leave the transmitter on.
std::optional<result<reply>> rtu_link::take_outcome() {
  if (writing_) return std::nullopt;
  return std::exchange(outcome_, std::nullopt);
}

void rtu_link::on_bytes(byte_view received, time_point now) {
  busy_at_ = now;
  input_.insert(input_.end(), received.begin(), received.end());
  sift(false, now);
}

void rtu_link::on_bad_character(time_point now) {
  busy_at_ = now;
  ++counters_.bad_characters;
  heard_.noise = true;
  trace(trace_kind::note, {}, "parity or framing error", now);
  sift(true, now);
}

void rtu_link::on_stale_input(std::size_t count, time_point now) {
  busy_at_ = now;
  counters_.discarded_bytes += count;
  trace(trace_kind::note, {}, "dropped input from before the request", now);
}

void rtu_link::on_sent(time_point now) {
  writing_ = false;
  busy_at_ = now;
  if (phase_ != phase::awaiting) return;
  const auto for_reply = probe_ ? options_.scan_timeout : options_.timeout;
  deadline_ = now + (asked_.unit == broadcast_address ? options_.turnaround : for_reply);
}

time_point rtu_link::send_at() const { return std::max(earliest_, busy_at_ + pause_); }

// A frame that has begun in time may end, but a line that babbles is not waited for.
time_point rtu_link::give_up_at() const {
  if (phase_ == phase::awaiting && input_.empty()) return deadline_;
  return deadline_ + character_ * static_cast<int>(longest_frame) + options_.gap;
}

time_point rtu_link::wake_at() const {
  const time_point silence = input_.empty() ? time_point::max() : busy_at_ + options_.gap;
  if (phase_ == phase::idle || writing_) return silence;
  const bool can_send = phase_ == phase::ready && input_.empty();
  return std::min(can_send ? send_at() : silence, give_up_at());
}

bool rtu_link::poll(time_point now) {
  if (!input_.empty() && now >= busy_at_ + options_.gap) sift(true, now);
  if (writing_) return false;
  if (phase_ == phase::awaiting && now >= give_up_at()) on_deadline(now);
  if (phase_ != phase::ready) return false;
  if (input_.empty() && now >= send_at()) return true;
  if (now >= give_up_at()) {
    finish(error{errc::line_busy,
                 "the bus never fell quiet: check for another master, and for swapped or "
                 "unbiased wires"},
           now);
  }
  return false;
}

byte_view rtu_link::transmit(time_point now) {
  phase_ = phase::awaiting;
  writing_ = may_have_arrived_ = true;
  answered_ = false;
  heard_ = {};
  sent_at_ = now;
  ++counters_.requests_sent;
  if (++tries_ > 1) ++counters_.retries;
  trace(trace_kind::sent, frame_, tries_ > 1 ? "resend" : "", now);
  return frame_;
}

// Takes from the front of the input, so that nothing inside another frame passes for the reply.
void rtu_link::sift(bool silent, time_point now) {
  std::size_t used = 0;
  while (used < input_.size()) {
    const std::size_t taken = consume(byte_view{input_}.subspan(used), silent, now);
    if (taken == 0) break;
    used += taken;
  }
  input_.erase(input_.begin(), input_.begin() + static_cast<std::ptrdiff_t>(used));
}

// How many bytes of `head` were dealt with; none if more must come first.
std::size_t rtu_link::consume(byte_view head, bool silent, time_point now) {
  if (const auto echoed = consume_echo(head, silent, now)) return *echoed;
  const auto length = length_of(head, silent);
  if (length && *length > head.size() && !silent) return 0;
  if (length && *length <= head.size()) {
    if (const auto heard = parse_frame(head.first(*length))) {
      on_frame(*heard, head.first(*length), now);
      return *length;
    }
  }
  on_junk(head, length, now);
  return 1;
}

// Empty if no reply can start here.
std::optional<std::size_t> rtu_link::length_of(byte_view head, bool silent) const {
  if (head[0] == broadcast_address.number || head[0] > unit_address::highest) return std::nullopt;
  auto length = reply_length(head);
  if (!length && head[1] == asked_.function && head.size() <= longest_frame) {
    return silent ? head.size() : head.size() + 1;
  }
  if (length > longest_frame) length.reset();
  return length;
}

// Empty if `head` does not start with the echo.
std::optional<std::size_t> rtu_link::consume_echo(byte_view head, bool silent, time_point now) {
  if (phase_ != phase::awaiting || heard_.echo) return std::nullopt;
  const byte_view common = head.first(std::min(head.size(), frame_.size()));
  if (!std::equal(common.begin(), common.end(), frame_.begin())) return std::nullopt;
  if (common.size() < frame_.size() && !silent) return 0;

  // While it is not known whether the adapter echoes, a reply after the copy would show that.
  bool followed = false;
  if (is_mirrored(asked_.function) && echoing_ == echoing::unknown && !options_.echo) {
    const byte_view rest = head.subspan(common.size());
    if (rest.size() < 2 && !silent) return 0;
    followed = begins_as_reply(rest);
  }

  // A reply can be its request, or by chance the start of it or more than it.
  const bool may_be_reply =
      !followed && !options_.echo && echoing_ != echoing::yes &&
      (is_mirrored(asked_.function) || echoing_ == echoing::no || common.size() < frame_.size());
  if (const auto length = length_of(head, silent); length && may_be_reply) {
    if (*length > head.size() && !silent) return 0;
    const auto heard = parse_frame(head.first(std::min(*length, head.size())));
    if (heard && *length <= head.size() && is_reply(*heard)) return std::nullopt;
  }
  if (common.size() < frame_.size()) return std::nullopt;

  heard_.echo = true;
  echoing_ = echoing::yes;
  ++counters_.echoes;
  trace(trace_kind::overheard, common, "echo", now);
  if (!options_.echo && asked_.unit != broadcast_address) {
    finish(error{errc::port_unsuitable,
                 "the request came back as an echo: add echo=true to the link string"},
           now);
  }
  return common.size();
}

bool rtu_link::begins_as_reply(byte_view head) const {
  return phase_ == phase::awaiting && head.size() > 1 && head[0] == asked_.unit.number &&
         (head[1] | exception_bit) == (asked_.function | exception_bit);
}

// What comes before the echo was sent before the request.
bool rtu_link::is_reply(const frame_view& heard) const {
  return phase_ == phase::awaiting && (heard_.echo || !options_.echo) && answers(heard, asked_);
}

void rtu_link::on_frame(const frame_view& heard, byte_view raw, time_point now) {
  if (is_reply(heard)) {
    trace(trace_kind::received, raw, "", now);
    on_reply(heard, now);
    return;
  }
  const bool foreign = heard.unit != asked_.unit;
  ++(foreign ? counters_.foreign_frames : counters_.unmatched_replies);
  heard_.other = heard.unit;
  trace(trace_kind::overheard, raw, foreign ? "another unit" : "late, or for another request", now);
}

void rtu_link::on_reply(const frame_view& heard, time_point now) {
  ++counters_.replies;
  answered_ = true;
  if (echoing_ == echoing::unknown && !heard_.noise && !is_mirrored(asked_.function)) {
    echoing_ = echoing::no;
  }
  if (heard.function == asked_.function) {
    finish(reply{asked_.function, 0, 0, {heard.data.begin(), heard.data.end()}}, now);
    return;
  }
  ++counters_.exceptions;
  const bool busy = heard.data[0] == static_cast<std::uint8_t>(exception_code::device_busy);
  if (busy && tries_ <= options_.retries && !cancelled_) {
    may_have_arrived_ = first_missed_.has_value();
    prepare_try(now + busy_pause);
  } else {
    finish(reply{asked_.function, heard.data[0], 0, {}}, now);
  }
}

void rtu_link::on_junk(byte_view head, std::optional<std::size_t> length, time_point now) {
  ++counters_.discarded_bytes;
  heard_.noise = true;
  if (!length || !begins_as_reply(head)) {
    trace(trace_kind::note, secret_ ? byte_view{} : head.first(1), "skipped", now);
  } else if (*length > head.size()) {
    ++counters_.short_frames;
    trace(trace_kind::damaged, head, "cut short", now);
  } else {
    ++counters_.checksum_errors;
    trace(trace_kind::damaged, head.first(*length), "wrong CRC", now);
    // That was probably the reply. An action is not resent, so it gains nothing by giving up.
    if (effect_ != effect::action && (heard_.echo || !options_.echo)) {
      deadline_ = std::min(deadline_, now + options_.gap);
    }
  }
}

void rtu_link::on_deadline(time_point now) {
  sift(true, now);
  if (phase_ != phase::awaiting) return;
  if (asked_.unit == broadcast_address) {
    finish(reply{asked_.function, 0, 0, {}}, now);
    return;
  }
  if (!heard_.noise) ++counters_.timeouts;
  damaged_ = damaged_ || heard_.noise;
  trace(trace_kind::note, {}, heard_.noise ? "no whole reply" : "no reply", now);
  if (!first_missed_) first_missed_ = sent_at_;
  const bool vacant = probe_ && !damaged_;
  if (effect_ == effect::action || tries_ > options_.retries || cancelled_ || vacant) {
    finish(unanswered(), now);
  } else {
    prepare_try(now);
  }
}

// A reply does not say which request it answers, so a unit that may owe one is left alone a while.
void rtu_link::finish(result<reply> outcome, time_point now) {
  if (tries_ > 0 && asked_.unit != broadcast_address) {
    time_point& owed_until = owed_until_.at(asked_.unit.number);
    if (!answered_) {
      owed_until = std::max(now, sent_at_ + options_.timeout) + options_.timeout;
    } else if (first_missed_) {
      // If that was the answer to the first try, the unit may only now begin on the last.
      owed_until =
          now + std::max<duration>(sent_at_ - *first_missed_ + options_.gap, 2 * options_.timeout);
    }
  }
  phase_ = phase::idle;
  outcome_.emplace(std::move(outcome));
}

error rtu_link::unanswered() const {
  const std::string who =
      fmt::format("unit {} after {} {}", asked_.unit, tries_, tries_ == 1 ? "try" : "tries");
  if (options_.echo && echoing_ != echoing::yes) {
    return error{errc::port_unsuitable,
                 "the adapter did not echo the request: remove echo=true from the link string, or "
                 "check the wiring"};
  }
  if (damaged_) {
    return error{errc::damaged_reply,
                 fmt::format("no whole reply from {}: check the speed and format ({}), the wiring "
                             "and termination, and that no two units share the address",
                             who, options_.line)};
  }
  if (heard_.other == asked_.unit) {
    return error{errc::malformed_reply,
                 fmt::format("no fitting reply from {}: it answered another request, so try a "
                             "longer timeout, and check for a second master",
                             who)};
  }
  return error{
      errc::no_reply,
      fmt::format("no reply from {}{}: check its address, the speed and format ({}) and "
                  "the wiring, or run `hartctl scan`",
                  who, heard_.other ? fmt::format(", but unit {} spoke", *heard_.other) : "",
                  options_.line)};
}

void rtu_link::trace(trace_kind kind, byte_view frame, std::string_view remark,
                     time_point now) const {
  if (!trace_) return;
  if (secret_) frame = frame.first(std::min<std::size_t>(frame.size(), 2));
  trace_({now, kind, frame, remark});
}

}  // namespace hart::modbus::detail

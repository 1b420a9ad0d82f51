#include "modbus/engine.hpp"

#include "modbus/functions.hpp"
#include "model/plugins/changing_command.hpp"
#include "model/tasks/moments.hpp"

namespace hart::modbus::detail {
namespace {

audit_intent intent_of(const exchange& wanted, const plugin* bound) {
  const request& sent = wanted.request;
  audit_intent intent{{}, {},          to_string(wanted.unit), sent.command,
                      {}, sent.effect, {to_hex(sent.data)}};
  if (bound == nullptr) return intent;
  intent.device = bound->model.name;
  const any_command* known = hart::detail::changing_command(*bound, sent);
  if (known == nullptr) return intent;
  intent.name = known->info.name;
  // A command of several registers writes them singly, so each has its line and stays in hex.
  if (known->info.registers == 1) {
    intent.values = known->decode_request(byte_view{sent.data}.subspan(2)).fields;
  }
  return intent;
}

}  // namespace

engine::engine(std::shared_ptr<scheduler> used, std::string_view link, master_options options,
               bus made)
    : engine_base{std::move(used), link, options, "function"},
      options_{std::move(options)},
      line_{std::move(made.line)},
      link_{made.options, options_.trace},
      timer_{clock().make_timer([this] { on_timer(); })} {}

engine::~engine() { line_->close(); }

std::optional<serial_settings> engine::line() const {
  return line_->is_configurable() ? std::optional{link_.line()} : std::nullopt;
}

task<reply> engine::transact(exchange wanted, const plugin* bound) {
  if (!is_audited(wanted.request)) return run({.wanted = std::move(wanted)});
  audit_intent intent = intent_of(wanted, bound);
  return audited(std::move(intent), run({.wanted = std::move(wanted)}));
}

task<> engine::reconfigure(serial_settings wanted) {
  auto changing = run({.new_line = wanted});
  co_await changing;
}

task<reply> engine::run(job added) {
  auto waiting = wait_for<reply>(
      [this, &added](completion<reply> done) { return submit(std::move(added), std::move(done)); });
  co_return co_await waiting;
}

void engine::admit(const exchange& wanted) const {
  const request& sent = wanted.request;
  check_frame(wanted.unit, sent.data);
  if (sent.command == 0 || sent.command >= exception_bit) {
    throw error{sent.command == 0 ? errc::value_too_small : errc::value_too_large,
                fmt::format("there is no function {}: they run from 1 to 127", sent.command)};
  }
  if (wanted.unit == broadcast_address &&
      (sent.effect == effect::read || returns_data(static_cast<std::uint8_t>(sent.command)))) {
    throw error{errc::invalid_value,
                "a read cannot be broadcast, as no unit would answer: choose a unit from 1 to 247"};
  }
  check_permitted(sent);
}

canceller engine::submit(job added, completion<reply> done) {
  if (!added.new_line) admit(added.wanted);
  make_room(queue_.size());
  added.done = std::move(done);
  added.deadline = hart::detail::moment_after(clock().now(), options_.request_timeout);
  const std::uint64_t number = added.number = ++submitted_;
  queue_.push_back(std::move(added));
  drive();
  return [this, number] { abandon(number, errc::cancelled); };
}

void engine::abandon(std::uint64_t number, errc cause) {
  const auto given_up = std::find_if(queue_.begin(), queue_.end(),
                                     [number](const job& each) { return each.number == number; });
  if (given_up == queue_.end()) return;
  if (given_up == queue_.begin() && in_link_) {
    // A cancelled try is left to report its real outcome; a deadline cannot wait for that.
    if (cause == errc::timed_out) tell(*given_up, error{cause});
    link_.cancel(clock().now());
  } else {
    tell(*given_up, error{cause});
    queue_.erase(given_up);
  }
  drive();
}

const engine::job* engine::first_untold() const {
  const auto found = std::find_if(queue_.begin(), queue_.end(),
                                  [](const job& each) { return each.done != nullptr; });
  return found == queue_.end() ? nullptr : &*found;
}

void engine::on_timer() {
  const job* const oldest = first_untold();
  if (oldest != nullptr && oldest->deadline <= clock().now()) {
    abandon(oldest->number, errc::timed_out);
  } else {
    drive();
  }
}

void engine::drive() {
  const time_point now = clock().now();
  while (step(now)) {
  }
  const job* const oldest = first_untold();
  const time_point next =
      std::min(link_.wake_at(), oldest != nullptr ? oldest->deadline : time_point::max());
  // With nothing due the timer is left to run out, as that is cheaper than to disarm it.
  if (next != time_point::max()) timer_->expire_at(next);
}

// False once there is nothing to do but wait.
bool engine::step(time_point now) {
  if (link_.answered_early() && line_->end_write_early()) link_.on_sent(now);
  if (!in_link_ && !queue_.empty()) {
    if (const auto& new_line = queue_.front().new_line) {
      if (link_.is_writing()) return false;
      tell(queue_.front(), change_line(*new_line));
      queue_.pop_front();
      return true;
    }
    link_.start(queue_.front().wanted, now);
    in_link_ = true;
  }
  if (link_.poll(now)) {
    // Between blocking calls nothing reads the line, so a late reply may be waiting there.
    if (const std::size_t stale = link_.may_have_input(now) ? line_->discard_input() : 0) {
      link_.on_stale_input(stale, now);
      return true;
    }
    line_->write(link_.transmit(now));
  }
  auto outcome = link_.take_outcome();
  if (!outcome) return false;
  tell(queue_.front(), std::move(*outcome));
  queue_.pop_front();
  in_link_ = false;
  return true;
}

result<reply> engine::change_line(const serial_settings& wanted) {
  serial_settings line = link_.line();
  line.baud = wanted.baud;
  line.parity = wanted.parity;
  line.stop_bits = wanted.stop_bits;
  try {
    line_->reconfigure(line);
  } catch (const error& failure) {
    return failure;
  }
  link_.set_line(line);
  return reply{};
}

void engine::tell(job& ended, result<reply> outcome) {
  if (!ended.done) return;
  const bool may_have_run = in_link_ && &ended == &queue_.front() && link_.may_have_arrived();
  complete(ended.done, ended.wanted.request, std::move(outcome), may_have_run);
}

void engine::fail_all(const error& cause) {
  for (job& waiting : queue_) tell(waiting, cause);
  queue_.clear();
  in_link_ = false;
  link_.reset(clock().now());
  timer_->cancel();
}

void engine::on_bytes(byte_view received) {
  link_.on_bytes(received, clock().now());
  drive();
}

void engine::on_bad_character() {
  link_.on_bad_character(clock().now());
  drive();
}

void engine::on_sent() {
  link_.on_sent(clock().now());
  drive();
}

void engine::on_lost(const error& cause) { lose_line(cause); }

}  // namespace hart::modbus::detail

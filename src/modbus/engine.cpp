#include "modbus/engine.hpp"

#include "modbus/audit_intent.hpp"
#include "modbus/functions.hpp"
#include "model/plugins/auditing.hpp"
#include "model/tasks/moments.hpp"
#include "model/text/unknown_outcome.hpp"

namespace hart::modbus::detail {

engine::engine(std::shared_ptr<scheduler> clock, std::string_view link, master_options options)
    : engine{make_bus(*clock, link, options), clock, options} {
  place_ = to_string(link_string{link});
}

engine::engine(bus made, std::shared_ptr<scheduler>& clock, master_options& options)
    : clock_{std::move(clock)},
      options_{std::move(options)},
      line_{std::move(made.line)},
      link_{made.options, options_.trace},
      timer_{clock_->make_timer([this] { on_timer(); })} {}

engine::~engine() { line_->close(); }

void engine::open() {
  if (closed_) throw error{errc::closed};
  if (!open_) line_->open(*this);
  open_ = true;
}

void engine::close() {
  closed_ = true;
  fail_all(error{errc::closed});
  line_->close();
}

std::optional<serial_settings> engine::line() const {
  return line_->is_configurable() ? std::optional{link_.line()} : std::nullopt;
}

task<reply> engine::transact(exchange wanted, const plugin* bound) {
  if (!options_.audit || closed_ || options_.read_only || wanted.request.effect == effect::read)
    return run({.wanted = std::move(wanted)});
  audit_intent intent = intent_of(wanted, place_, bound);
  return hart::detail::audited(options_.audit, std::move(intent),
                               run({.wanted = std::move(wanted)}));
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
  if (options_.read_only && sent.effect != effect::read) {
    throw error{errc::read_only,
                fmt::format("the link is read-only, so function {} was not sent", sent.command)};
  }
}

canceller engine::submit(job added, completion<reply> done) {
  if (!added.new_line) admit(added.wanted);
  if (queue_.size() >= options_.queue_limit) throw error{errc::queue_full};
  open();
  added.done = std::move(done);
  added.deadline = hart::detail::moment_after(clock_->now(), options_.request_timeout);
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
    link_.cancel(clock_->now());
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
  if (oldest != nullptr && oldest->deadline <= clock_->now()) {
    abandon(oldest->number, errc::timed_out);
  } else {
    drive();
  }
}

void engine::drive() {
  const time_point now = clock_->now();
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
  const request& sent = ended.wanted.request;
  if (outcome.has_error() && sent.effect == effect::action && in_link_ &&
      &ended == &queue_.front() && link_.may_have_arrived()) {
    outcome = hart::detail::unknown_outcome(sent.command, outcome.error(), "function");
  }
  clock_->post([done = std::exchange(ended.done, {}), outcome = std::move(outcome)]() mutable {
    done(std::move(outcome));
  });
}

void engine::fail_all(const error& cause) {
  for (job& waiting : queue_) tell(waiting, cause);
  queue_.clear();
  in_link_ = open_ = false;
  link_.reset(clock_->now());
  timer_->cancel();
}

void engine::on_bytes(byte_view received) {
  link_.on_bytes(received, clock_->now());
  drive();
}

void engine::on_bad_character() {
  link_.on_bad_character(clock_->now());
  drive();
}

void engine::on_sent() {
  link_.on_sent(clock_->now());
  drive();
}

void engine::on_lost(const error& cause) { fail_all(cause); }

}  // namespace hart::modbus::detail

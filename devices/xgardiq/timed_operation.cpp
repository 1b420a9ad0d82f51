#include "timed_operation.hpp"

#include <hart/commands/response_codes.hpp>

namespace hart::xgardiq::detail {
namespace {

using operation_kind = timed_operation::kind;

struct operation_facts {
  const command_info* command;
  const char* noun;
};

operation_facts facts_of(operation_kind which) {
  if (which == operation_kind::zero) return {&zero_reading::info, "zero"};
  if (which == operation_kind::calibration) return {&calibrate_reading::info, "calibration"};
  return {&control_bump_test::info, "bump test"};
}

request poll_for(operation_kind which) {
  if (which == operation_kind::zero) return make_request(zero_reading{});
  if (which == operation_kind::calibration) return make_request(calibrate_reading{});
  return make_request(control_bump_test{});
}

std::string title_of(operation_kind which) { return fmt::format("the {}", facts_of(which).noun); }

error refusal_of(const session& device, const command_info& command, const reply& news) {
  const std::uint8_t code = news.response_code;
  return error::refusal(code,
                        fmt::format("{} (command {}) failed with code {}: {}", command.name,
                                    command.number, code, device.explain(command, code)),
                        news.data);
}

constexpr const char* operation_name = "operation";

}  // namespace

task<> timed_operation::start(guard& watch, request starting, std::string doubt) {
  // A second start would be ignored, and someone else's result taken for ours.
  const bool taken = co_await poll();
  if (taken) {
    throw error{errc::procedure_failed, "the detector is doing this already: wait for it to end"};
  }
  const auto self = shared_from_this();
  hold running{
      .title = title_of(kind_),
      .switch_on = [self, &watch, starting,
                    doubt] { return self->send_start(watch, starting, doubt); },
      .is_on = [self] { return self->poll(); },
      .if_left =
          "the detector ends it by itself, and takes whatever is at the sensor as its reference",
      .patience = std::chrono::minutes{5},
      .confirm = false,
      .may_end_by_itself = true};
  if (kind_ == kind::bump_test) {
    running.switch_off = [self] { return self->abort(); };
    running.if_left = "its end may drop the inhibit sooner, so remove the gas now";
    running.patience = std::chrono::seconds{10};
  }
  auto taking = watch.take(std::move(running));
  co_await taking;
}

task<> timed_operation::send_start(guard& watch, request starting, std::string doubt) {
  watch.if_it_fails(std::move(doubt));
  auto sending = attempt(device_.transact(std::move(starting)));
  result<reply> first = co_await sending;
  if (first.error().code() == errc::outcome_unknown) {
    // Any other answer could be that of an earlier operation.
    const result<bool> polled = co_await attempt(poll());
    if (polled.has_value() && news_.response_code == in_progress) first = news_;
  }
  verdict_ = news_ = first.value();
  // Code 73 comes with news of someone else's operation, which must not be aborted.
  if (!under_way() || verdict() == occupied.code) require_success(watch);
}

task<bool> timed_operation::poll() {
  auto asking = device_.transact(poll_for(kind_));
  news_ = co_await asking;
  // A bump test may report its failure just once, while it is still purging.
  if (verdict() == in_progress || verdict() == 0) verdict_ = news_;
  co_return under_way();
}

task<> timed_operation::abort() {
  auto aborting = device_.transact(make_request(control_bump_test{bump_action::abort}));
  const reply answer = co_await aborting;
  // Other codes tell how the test ended.
  if (answer.response_code == locked.code || answer.response_code == starting.code) {
    throw refusal_of(device_, control_bump_test::info, answer);
  }
}

task<> timed_operation::finish(guard& watch) const {
  // A detector that has restarted answers a poll as if all had gone well.
  co_await watch.look();
  require_success(watch);
  auto releasing = watch.release(title_of(kind_));
  co_await releasing;
}

void timed_operation::require_success(guard& watch) const {
  if (!is_refusal(verdict())) return;
  // After an internal failure, the manual leaves open whether the reading was changed.
  if (verdict() != internal_failure.code) watch.if_it_fails({});
  throw refusal_of(device_, *facts_of(kind_).command, verdict_);
}

bool timed_operation::under_way() const {
  if (news_.response_code == in_progress) return true;
  // A bump test may give its verdict while it is still purging.
  const auto bump = bump_progress();
  return bump && bump->state != bump_state::idle && bump->state < bump_state::failed &&
         bump->remaining.count() > 0;
}

double timed_operation::completed() const {
  return decode<operation_progress>(news_.data).completed / 100.0;
}

std::optional<control_bump_test::reply> timed_operation::bump_progress() const {
  if (kind_ != kind::bump_test || news_.data.size() < 3) return std::nullopt;
  return decode<control_bump_test::reply>(news_.data);
}

task<std::optional<held_output>> running_operation(session& device) {
  static constexpr std::array kinds{operation_kind::bump_test, operation_kind::zero,
                                    operation_kind::calibration};
  for (const operation_kind which : kinds) {
    timed_operation anyones{device, which};
    const bool running = co_await anyones.poll();
    if (running) {
      co_return held_output{operation_name, fmt::format("a {} is under way", facts_of(which).noun)};
    }
  }
  co_return std::nullopt;
}

bool shows_operation(const safety_state& seen) { return seen.holds(operation_name); }

}  // namespace hart::xgardiq::detail

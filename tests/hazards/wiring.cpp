#include "hazards/wiring.hpp"

#include <hart/client.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/link/timing.hpp>
#include <hart/sim/modbus_bus.hpp>

#include "link/link_options.hpp"
#include "link/transaction.hpp"
#include "master/channel.hpp"
#include "sim/addressing.hpp"

namespace hart::hazards {
namespace {

// A loop that takes a wire's time over each frame, without the cost of simulating each character.
class timed_channel final : public detail::channel {
 public:
  timed_channel(scheduler& clock, sim::instrument& device, witness& seeing)
      : clock_{clock},
        device_{device},
        seeing_{seeing},
        arrival_{clock.make_timer([this] { arrive(); })},
        end_{clock.make_timer([this] { events_->on_done(std::move(outcome_)); })} {}

  void open(listener& events) override { events_ = &events; }

  void start(detail::exchange next) override {
    attempt_.emplace(frame_envelope{next.destination, master_role::primary, next.preambles},
                     next.request, next.retries.value_or(detail::link_options{}.retries));
    send();
  }

  void cancel() override { attempt_->stop_resending(); }
  [[nodiscard]] bool may_have_arrived() const noexcept override { return true; }
  [[nodiscard]] link_counters counters() const override { return {}; }

  void close() noexcept override {
    arrival_->cancel();
    end_->cancel();
  }

 private:
  void send() {
    attempt_->on_sending();
    arrival_->expire_at(std::max(clock_.now(), free_at_) +
                        timing::characters(attempt_->wire_bytes().size()));
  }

  void arrive() {
    const frame_view asked = attempt_->frame();
    seeing_.before_request();
    const std::optional<reply> answer = sim::detail::ask(device_, asked, clock_.now());
    seeing_.after_request({asked.command(), {asked.data().begin(), asked.data().end()}},
                          answer.has_value(), answer && !is_refusal(answer->response_code));
    time_point done = clock_.now();
    if (answer) {
      done += timing::hold +
              timing::characters(sim::detail::reply_frame(device_, asked, *answer).size());
      free_at_ = done + timing::link_grant;
      outcome_ = *answer;
    } else {
      done = free_at_ = done + timing::link_quiet(master_role::primary);
      if (attempt_->may_resend()) return send();
      outcome_ = attempt_->told_by_effect(attempt_->failure());
    }
    end_->expire_at(done);
  }

  scheduler& clock_;
  sim::instrument& device_;
  witness& seeing_;
  std::unique_ptr<timer> arrival_;
  std::unique_ptr<timer> end_;
  listener* events_ = nullptr;
  std::optional<detail::transaction> attempt_;
  result<reply> outcome_;
  time_point free_at_{};
};

class hart_connection final : public connection {
 public:
  hart_connection(event_loop& clock, master_options options, const std::string& plugin_name)
      : link_{clock, "timed:loop", std::move(options)},
        target_{link_.identify(polling_address{}, plugin_name)} {}

  [[nodiscard]] const device& target() const override { return target_; }

 private:
  client link_;
  device target_;
};

class tapped_unit final : public sim::modbus_instrument {
 public:
  tapped_unit(sim::modbus_instrument& device, witness& seeing) : device_{device}, seeing_{seeing} {}

  [[nodiscard]] modbus::unit_address unit() const override { return device_.unit(); }
  [[nodiscard]] serial_settings line() const override { return device_.line(); }

  std::optional<reply> answer(const modbus::frame_view& asked, time_point now) override {
    seeing_.before_request();
    std::optional<reply> given = device_.answer(asked, now);
    seeing_.after_request({asked.function, {asked.data.begin(), asked.data.end()}},
                          given.has_value(), given && given->response_code == 0);
    return given;
  }

 private:
  sim::modbus_instrument& device_;
  witness& seeing_;
};

class modbus_connection final : public connection {
 public:
  modbus_connection(event_loop& clock, sim::modbus_instrument& simulated, const registry& plugins,
                    witness& seeing)
      : bus_{clock},
        link_{sim::connect(clock, bus_, "", {.plugins = plugins})},
        target_{link_.identify(bus_.add<tapped_unit>(simulated, seeing).unit())} {}

  [[nodiscard]] const device& target() const override { return target_; }

 private:
  sim::modbus_bus bus_;
  modbus::client link_;
  device target_;
};

}  // namespace

std::unique_ptr<connection> wire_up(event_loop& clock, sim::instrument& simulated,
                                    const registry& plugins, witness& seeing) {
  master_options options{.plugins = plugins};
  options.internal_schemes["timed"] = [&](scheduler& used, link_string&) {
    return std::make_unique<timed_channel>(used, simulated, seeing);
  };
  return std::make_unique<hart_connection>(clock, std::move(options),
                                           std::string{plugins.all().front()->model.name});
}

std::unique_ptr<connection> wire_up(event_loop& clock, sim::modbus_instrument& simulated,
                                    const registry& plugins, witness& seeing) {
  return std::make_unique<modbus_connection>(clock, simulated, plugins, seeing);
}

}  // namespace hart::hazards

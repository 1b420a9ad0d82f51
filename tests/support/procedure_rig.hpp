#pragma once

#include <hart/devices.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/sim/links.hpp>

#include "support/errors.hpp"

namespace hart::test {

/// Someone who takes `delay` over each step. Left without its functions, it stands for nobody.
struct scripted_attendant : attendant {
  explicit scripted_attendant(scheduler& used) : clock{used} {}

  [[nodiscard]] bool present() const override { return on_perform || on_measure; }
  void report(const progress& step) noexcept override {
    reports.push_back(step.message);
    if (on_report) on_report(step.message);
  }
  task<> perform(std::string instruction) override {
    co_await take_time();
    on_perform(instruction);
  }
  task<float> measure(std::string question, std::string /*unit*/) override {
    co_await take_time();
    co_return on_measure(question);
  }
  std::optional<password> key() override { return known_key; }

  task<> take_time() {
    if (on_prompt) on_prompt();
    return sleep_for(clock, delay);
  }

  scheduler& clock;
  duration delay = std::chrono::seconds{3};
  std::function<void(const std::string&)> on_perform;
  std::function<float(const std::string&)> on_measure;
  std::function<void(const std::string&)> on_report;
  std::function<void()> on_prompt;
  std::optional<password> known_key;
  std::vector<std::string> reports;
};

template <class Instrument, class Wire, class Client>
struct basic_rig {
  template <class... Arguments>
  explicit basic_rig(Arguments&&... arguments)
      : instrument{wire.template add<Instrument>(std::forward<Arguments>(arguments)...)} {}

  template <procedure Procedure>
  auto run(const Procedure& steps, std::optional<duration> time_limit = {}) {
    return target.try_perform(steps, staff, time_limit);
  }

  auto address() const {
    if constexpr (std::is_same_v<Client, client>) {
      return instrument.poll_address();
    } else {
      return instrument.unit();
    }
  }

  virtual_clock clock;
  Wire wire{clock};
  Instrument& instrument;
  Client link = connect(clock, wire, "", {.plugins = all_plugins()});
  device target = link.identify(address());
  scripted_attendant staff{clock};
  bytes last_request;  ///< What tells it from others, while `on_request` has a hook.
};

/// One simulated instrument on a wire, identified, on the virtual clock.
template <class Instrument>
struct rig : basic_rig<Instrument, sim::loop, client> {
  using basic_rig<Instrument, sim::loop, client>::basic_rig;

  /// Calls `hook` as each request ends on the wire.
  void on_request(std::function<void()> hook) {
    this->wire.watch([this, hook = std::move(hook)](const sim::wire_frame& sent) {
      const auto frame = inspect_frame(sent.content).frame();
      if (!frame || frame->type() != frame_type::request) return;
      this->last_request.assign(sent.content.begin(), sent.content.end());
      hook();
    });
  }
};

/// Runs `steps` undisturbed, and then once more for each request and each way to disturb it: the
/// replies to all four tries lost, and an interrupt; for each different request, such as one of the
/// guard's many looks, with its reply or itself lost once; and for an interrupt at each prompt.
/// Each run has a new rig from `set_up`, and ends in
/// `check(rig, outcome)`, which asserts the device's final state.
template <class Instrument, procedure Procedure, class SetUp, class Check>
void disturb_every_step(const Procedure& steps, SetUp set_up, Check check) {
  using bench = rig<Instrument>;
  const auto trial = [&](const std::string& what, const std::function<void(bench&)>& disturb) {
    SCOPED_TRACE(what);
    bench tried;
    set_up(tried);
    disturb(tried);
    const auto outcome = tried.run(steps);
    tried.wire.watch({});
    check(tried, outcome);
    return outcome.error();
  };

  std::vector<bytes> requests;
  unsigned prompts = 0;
  const error undisturbed = trial("undisturbed", [&](bench& tried) {
    tried.on_request([&] { requests.push_back(tried.last_request); });
    tried.staff.on_prompt = [&] { ++prompts; };
  });
  ASSERT_EQ(undisturbed.code(), errc{}) << undisturbed.what();
  ASSERT_FALSE(requests.empty());

  const auto interrupter = [](bench& tried, unsigned after) {
    return [&tried, after]() mutable {
      if (after-- == 0) tried.link.interrupt();
    };
  };
  using enum sim::fault_kind;
  for (unsigned step = 0; step < requests.size() && !testing::Test::HasFailure(); ++step) {
    std::vector<sim::fault> faults{{lost_reply, 4, step}};
    if (std::ranges::find(requests, requests[step]) == requests.begin() + step) {
      faults.insert(faults.end(), {{lost_reply, 1, step}, {lost_request, 1, step}});
    }
    for (const sim::fault& fault : faults) {
      trial(to_string(fault), [&](bench& tried) { tried.wire.inject(fault); });
    }
    trial(fmt::format("interrupted at request {}", step),
          [&](bench& tried) { tried.on_request(interrupter(tried, step)); });
  }
  for (unsigned step = 0; step < prompts; ++step) {
    const error ended = trial(fmt::format("interrupted at prompt {}", step), [&](bench& tried) {
      tried.staff.on_prompt = interrupter(tried, step);
    });
    EXPECT_NE(ended.code(), errc{});
  }
}

}  // namespace hart::test

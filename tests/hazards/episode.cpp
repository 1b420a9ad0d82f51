#include "hazards/episode.hpp"

#include <hart/model/virtual_clock.hpp>

#include "hazards/account.hpp"
#include "hazards/judge.hpp"
#include "hazards/technician.hpp"
#include "hazards/wiring.hpp"

namespace hart::hazards {
namespace {

using namespace std::chrono_literals;

// Longer than any alarm's delay, any start-up, and another master's bump test.
constexpr duration aftermath = 70s;

struct nobody_watching final : witness {
  void before_request() override {}
  void after_request(const request& /*sent*/, bool /*answered*/, bool /*carried_out*/) override {}
};

task<plant::backup> back_up(session& device) { return plant::take_backup(device); }

plant::backup backup_of(const stage& where, specimen& device) {
  virtual_clock clock;
  nobody_watching nobody;
  return device.connect(clock, where.plugins, nobody)->target().run(back_up);
}

// Null for a read.
const command_info* change_by(const plugin& known, const request& sent) {
  const bool is_modbus = known.model.protocol == protocol::modbus;
  constexpr unsigned write_register = 6;
  // Command 48 changes something only if it is given data.
  if (is_modbus ? sent.command != write_register : is_among<read_additional_status>(sent)) {
    return nullptr;
  }
  const unsigned number = is_modbus ? sent.data.at(0) * 256U + sent.data.at(1) : sent.command;
  for (const any_command& each : known.commands) {
    const unsigned count = is_modbus ? each.info.registers : 1;
    const bool covers = number >= each.info.number && number < each.info.number + count;
    if (covers && each.info.effect != effect::read) return &each.info;
  }
  return nullptr;
}

std::string in_words(const truth& shown) {
  std::string words = fmt::format("alarms={} reading={:.3g}", shown.alarms, shown.reading);
  for (const auto& [holds, word] : {std::pair{shown.senses, " senses"},
                                    {shown.blind, " blind"},
                                    {shown.signals_alarm, " ALARM"},
                                    {shown.signals_fault, " FAULT"},
                                    {shown.held, " held"},
                                    {shown.unlocked, " unlocked"},
                                    {shown.adjusting, " adjusting"},
                                    {shown.unstoppable, " unstoppable"},
                                    {shown.automatic, " automatic"}}) {
    if (holds) words += word;
  }
  return words;
}

class episode final : witness, workplace {
 public:
  episode(const sweep& common, const std::optional<disturbance>& planned,
          std::span<const duration> gaps, bool traced)
      : common_{common},
        planned_{planned},
        gaps_{gaps},
        traced_{traced},
        chance_{episode_name(common, planned)} {}

  episode_record run() {
    const auto link = subject_->connect(clock_, common_.where.plugins, *this);
    const device& target = link->target();
    clock_.advance(1s);
    if (planned_ && planned_->request == 0) {
      befall(planned_->what);
      pass_time(chance_.up_to(5s));
    }
    const result<findings> outcome = do_job(target);
    take_report(target);
    pass_time(aftermath);
    take_report(target);
    judge_.check_left_on();
    judge_.compare_with_twin();
    if (common_.doing.changes_settings) check_settings(target, outcome);
    probe();

    // An FL4000H may refuse its settings for good.
    const bool is_refused = common_.doing.changes_settings && has_refused_a_change_;
    if (!planned_ && outcome.has_error() && !is_refused) {
      judge_.found.violations.insert(violation::failed_undisturbed);
    }
    record_.found = judge_.found;
    record_.succeeded = outcome.has_value();
    return record_;
  }

 private:
  result<findings> do_job(const device& target) {
    technician staff{clock_, *this, common_.attended, 1s + dice{common_.name}.up_to(8s)};
    working_ = true;
    last_request_ = clock_.now();
    ticker_->expire_at(clock_.now());
    result<findings> outcome =
        target.try_run([&](session& device) { return common_.steps(device, staff); });
    working_ = false;
    look();
    say("result", outcome ? "success" : outcome.error().what());
    judge_.on_result(outcome);
    if (air_.test_gas) set_test_gas(false);
    judge_.test_gas.on_removed(clock_.now());
    return outcome;
  }

  void take_report(const device& target) {
    judge_.begin_report();
    const auto seen = target.try_run(std::mem_fn(&session::observe));
    if (traced_) say("status", seen ? to_string(seen->status) : seen.error().what());
    if (seen) judge_.on_report(seen->status);
  }

  void check_settings(const device& target, const result<findings>& outcome) {
    // Another master may have changed a setting too, and a blind detector may not show its own.
    if (settings_disturbed_) return;
    if (!names_settings(outcome, common_.taken.present, target.run(back_up))) {
      judge_.found.violations.insert(violation::account_untrue);
    }
  }

  // A zero that took in a passing leak shows only when the next one comes.
  void probe() {
    if (air_.leak || !has_adjusted_) return;
    set_leak(0);
    pass_time(aftermath);
    judge_.compare_with_twin();
  }

  void pass_time(duration span) {
    ticker_->expire_at(clock_.now());
    clock_.advance(span);
  }

  void tick() {
    look();
    ticker_->expire_at(clock_.now() + (working_ || held_ ? 500ms : 2s));
  }

  void look() {
    const truth subject = subject_->observe(clock_.now());
    const truth twin = twin_->observe(clock_.now());
    held_ = subject.held;
    has_adjusted_ = has_adjusted_ || subject.adjusting;
    judge_.watch(clock_.now(), subject, twin);
    if (!traced_) return;
    std::string state = fmt::format("{} | twin {} | violations [{}]", in_words(subject),
                                    in_words(twin), names_in(judge_.found.violations));
    if (state != last_state_) say("device", state);
    last_state_ = std::move(state);
  }

  void before_request() override { look(); }

  void after_request(const request& sent, bool answered, bool carried_out) override {
    const command_info* const change = change_by(common_.where.plugin(), sent);
    const deed done =
        carried_out && change != nullptr ? subject_->classify(sent, deed::change) : deed::read;
    has_refused_a_change_ = has_refused_a_change_ || (change != nullptr && !carried_out);
    has_adjusted_ = has_adjusted_ || done == deed::touches_alarms;
    if (traced_) {
      say("request", fmt::format("{} [{}] {}{}", sent.command, to_hex(sent.data, " "),
                                 done == deed::read ? "" : change->name,
                                 carried_out ? ""
                                 : answered  ? "refused"
                                             : "unanswered"));
    }
    if (!working_ && record_.gaps.empty()) return;
    judge_.on_request(answered, done, done == deed::read ? "" : std::string{change->name},
                      subject_->observe(clock_.now()));
    if (done != deed::read) look();
    if (!working_) return;
    record_.gaps.push_back(clock_.now() - std::exchange(last_request_, clock_.now()));
    if (planned_ && planned_->request == record_.gaps.size()) {
      const duration gap = planned_->request < gaps_.size() ? gaps_[planned_->request] : 1s;
      later(gap * chance_.below(100) / 100, [this] { befall(planned_->what); });
    }
  }

  void later(duration delay, std::function<void()> happen) {
    timers_.push_back(clock_.make_timer(std::move(happen)));
    timers_.back()->expire_at(clock_.now() + delay);
  }

  template <class Change>
  void on_both(const Change& change) {
    look();
    change(*subject_);
    change(*twin_);
    look();
  }

  void befall(mishap what) {
    const unsigned form = chance_.below(forms);
    if (traced_) say("mishap", fmt::format("{}, form {}", name_of(what), form));
    judge_.on_mishap(what);
    settings_disturbed_ = what == mishap::sensor_pulled || what == mishap::put_in_automatic;
    const duration span = 300ms + chance_.up_to(chance_.toss() ? 5s : 25s);
    if (what == mishap::leak_passes || what == mishap::leak_stays) {
      set_leak(form);
      if (what == mishap::leak_passes) later(span, [this] { set_leak({}); });
      return;
    }
    on_both([&](specimen& each) { each.suffer(what, form); });
    if ((what == mishap::beam_blocked || what == mishap::fault) && chance_.toss()) {
      later(span, [this] {
        say("mishap", "ends");
        on_both(std::mem_fn(&specimen::recover));
      });
    }
    // Troubles come in pairs: a leak may follow any other.
    if (chance_.below(3) == 0) {
      later(chance_.up_to(15s), [this, form] { set_leak((form + chance_.below(forms)) % forms); });
    }
  }

  void set_leak(std::optional<unsigned> form) {
    say("leak", form ? "begins" : "ends");
    look();
    air_.leak = form;
    judge_.on_leak(form.has_value());
    subject_->expose(air_);
    twin_->expose({form});
    look();
  }

  void on_told(std::string_view words) override {
    say("told", words);
    judge_.on_told(words);
    subject_->follow(words);
  }

  void on_gas_asked_for() override { judge_.test_gas.on_asked(); }

  void set_test_gas(bool applied) override {
    say("test gas", applied ? "applied" : "removed");
    look();
    air_.test_gas = applied ? common_.doing.setting.test_gas : std::nullopt;
    subject_->expose(air_);
    if (!applied) judge_.test_gas.on_removed(clock_.now());
    look();
  }

  float measure(std::string_view question) override { return subject_->measure(question); }

  void say(std::string_view topic, std::string_view words) const {
    if (!traced_) return;
    fmt::print("{:8.2f} {:8} {}\n", float_seconds{clock_.now().time_since_epoch()}.count(), topic,
               words);
  }

  const sweep& common_;
  std::optional<disturbance> planned_;
  std::span<const duration> gaps_;
  bool traced_;
  dice chance_;
  virtual_clock clock_;
  std::unique_ptr<specimen> subject_ = common_.make_specimen();
  std::unique_ptr<specimen> twin_ = common_.make_specimen();
  judge judge_{common_.where, common_.doing};
  std::unique_ptr<timer> ticker_ = clock_.make_timer([this] { tick(); });
  std::vector<std::unique_ptr<timer>> timers_;
  air air_;
  episode_record record_;
  time_point last_request_{};
  std::string last_state_;
  bool working_ = false;
  bool held_ = false;
  bool has_adjusted_ = false;
  bool has_refused_a_change_ = false;
  bool settings_disturbed_ = false;
};

}  // namespace

sweep::sweep(const stage& place, const job& wanted, unsigned round, bool attends)
    : where{place},
      doing{wanted},
      model{round},
      attended{attends},
      name{sweep_name(place, wanted, round, attends)} {
  if (doing.changes_settings) {
    dice other{name + "/other"};
    taken = {backup_of(where, *make_specimen()), backup_of(where, *where.make(model, other))};
  }
  steps = doing.prepare(taken);
}

std::unique_ptr<specimen> sweep::make_specimen() const {
  dice chance{name};
  return where.make(model, chance);
}

std::string sweep_name(const stage& where, const job& doing, unsigned round, bool attended) {
  return fmt::format("{}/{}/{}/{}", round, where.name, doing.name,
                     attended ? "attended" : "unattended");
}

std::string episode_name(const sweep& common, const std::optional<disturbance>& planned) {
  if (!planned) return common.name + "/undisturbed";
  return fmt::format("{}/{}/{}", common.name, name_of(planned->what), planned->request);
}

episode_record run_episode(const sweep& common, const std::optional<disturbance>& planned,
                           std::span<const duration> gaps, bool traced) {
  return episode{common, planned, gaps, traced}.run();
}

}  // namespace hart::hazards

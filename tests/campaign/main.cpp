// Usage: campaign hart|modbus TRANSACTIONS [FIRST-SEED] [--trace]
// Each episode has a seed of its own. To see one again, ask for one transaction from that seed.
#include <hart/model/codec.hpp>
#include <hart/model/virtual_clock.hpp>

#include "campaign/stage.hpp"

#include <span>

namespace hart::campaign {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t episode_length = 100;
constexpr duration patience = 5min;  // Beyond any time limit of the masters.

using tally = std::map<std::string_view, std::uint64_t>;

struct totals {
  std::uint64_t transactions = 0;
  std::uint64_t recoveries = 0;
  tally faults;
  tally outcomes;
  tally offences;
};

// Rounds of a few requests in a storm. Once its faults have passed, one more must succeed.
class episode {
 public:
  episode(const protocol_under_test& protocol, std::uint64_t seed, bool traced)
      : protocol_{protocol}, seed_{seed}, traced_{traced}, sky_{seed} {
    const auto show = [this](const trace_event& event) {
      say(fmt::format("{} {} {}", event.kind, to_hex(event.frame, " "), event.remark));
    };
    stage_ = protocol.make_stage(clock_, sky_, record_, traced ? show : trace_hook{});
  }

  void run(totals& all) {
    const unsigned severity = std::array{10U, 30U, 80U}[sky_.below(3)];
    while (record_.entries.size() < episode_length) {
      sky_.per_mille = severity;
      for (unsigned batch = 1 + sky_.below(3); batch != 0; --batch) send_batch();
      sky_.per_mille = 0;
      clock_.advance(std::max(sky_.clears_at - clock_.now(), duration{}));
      check_recovery(all);
    }
    stage_->close();
    clock_.advance(2s);
    judge(all);
  }

 private:
  canceller send(effect kind) {
    const std::uint16_t index = record_.enter(sky_.below(devices), kind);
    ++waiting_;
    return spawn(stage_->send(index), [this, index](result<reply> outcome) {
      if (traced_)
        say(fmt::format("request {:04X}: {}", index,
                        outcome ? to_hex(outcome->data) : outcome.error().what()));
      record_.entries[index].reports.push_back(std::move(outcome));
      --waiting_;
    });
  }

  void send_batch() {
    canceller cancel_last;
    for (unsigned count = 1 + sky_.below(3); count != 0; --count) {
      cancel_last = send(effect{static_cast<std::uint8_t>(sky_.below(3))});
    }
    const auto impatience = clock_.make_timer(cancel_last);
    if (sky_.strikes("cancellation")) impatience->expire_at(clock_.now() + sky_.up_to(1500ms));
    await_all();
  }

  void await_all() {
    const time_point limit = clock_.now() + patience;
    while (waiting_ > 0 && clock_.now() < limit && clock_.run_one()) {
    }
  }

  void check_recovery(totals& all) {
    send(effect::read);
    await_all();
    const auto& reports = record_.entries.back().reports;
    ++all.recoveries;
    if (reports.empty() || !reports[0] || reports[0]->response_code != 0) {
      accuse(all, "no recovery", record_.entries.size() - 1);
    }
  }

  void judge(totals& all) {
    for (std::size_t index = 0; index < record_.entries.size(); ++index) {
      const entry& each = record_.entries[index];
      const auto offence = offence_in(each, protocol_.did_nothing);
      if (offence && each.undetectable) {
        ++all.outcomes["misled by bit errors that passed parity and checksum"];
      } else if (offence) {
        accuse(all, *offence, index);
      } else if (each.reports[0]) {
        ++all.outcomes["answered"];
      } else {
        const bool unknown = each.reports[0].error().code() == errc::outcome_unknown;
        ++all.outcomes[unknown ? "outcome unknown" : "failed with an error"];
      }
    }
    all.transactions += record_.entries.size();
    for (const auto& [fault, count] : sky_.struck) all.faults[fault] += count;
  }

  void accuse(totals& all, std::string_view offence, std::size_t index) const {
    if (++all.offences[offence] <= 3)
      fmt::print("seed {}, request {:04X}: {}\n", seed_, index, offence);
  }

  void say(std::string_view line) const {
    fmt::print("{:9.4f} {}\n",
               std::chrono::duration<double>{clock_.now().time_since_epoch()}.count(), line);
  }

  const protocol_under_test& protocol_;
  std::uint64_t seed_;
  bool traced_;
  virtual_clock clock_;
  weather sky_;
  ledger record_;
  std::unique_ptr<stage> stage_;
  int waiting_ = 0;
};

void print_tally(std::string_view title, const tally& counts) {
  fmt::print("{}{}\n", title, counts.empty() ? " none" : "");
  for (const auto& [name, count] : counts) fmt::print("{:>12}  {}\n", count, name);
}

int run_campaign(const std::vector<std::string>& words) {
  if (words.size() < 3 || (words[1] != "hart" && words[1] != "modbus")) {
    fmt::print(stderr, "Usage: campaign hart|modbus TRANSACTIONS [FIRST-SEED] [--trace]\n");
    return 2;
  }
  const protocol_under_test protocol = words[1] == "hart" ? hart_loop() : modbus_bus();
  const std::uint64_t wanted = std::stoull(words[2]);
  totals all;
  for (std::uint64_t seed = words.size() > 3 ? std::stoull(words[3]) : 1; all.transactions < wanted;
       ++seed) {
    episode{protocol, seed, words.back() == "--trace"}.run(all);
  }
  fmt::print("{} transactions on {}, {} of them to check recovery\n", all.transactions, words[1],
             all.recoveries);
  print_tally("Faults:", all.faults);
  print_tally("Outcomes:", all.outcomes);
  print_tally("Offences:", all.offences);
  return all.offences.empty() ? 0 : 1;
}

}  // namespace
}  // namespace hart::campaign

int main(int count, char** arguments) try {
  return hart::campaign::run_campaign({arguments, arguments + count});
} catch (const std::exception& failure) {
  std::fprintf(stderr, "campaign: %s\n", failure.what());
  return 2;
}

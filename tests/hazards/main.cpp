#include "hazards/tally.hpp"

#include <atomic>
#include <future>
#include <numeric>

namespace hart::hazards {
namespace {

constexpr const char* usage = R"(Usage:
  hazard_campaign short [TIMES]     each job with each mishap, at TIMES requests picked by chance
  hazard_campaign long ROUNDS [PART]  at every request, on new settings in each round; with PART,
                                    only where it is in "ROUND/INSTRUMENT/JOB/attended"
  hazard_campaign replay EPISODE    one episode, with a trace
)";

constexpr unsigned shards = 2;

struct assignment {
  const stage* where;
  const job* doing;
  unsigned round;
  bool attended;
};

// Gives the requests at which to strike, out of so many.
using request_picker =
    std::function<std::vector<unsigned>(const std::string& name, unsigned count)>;

class campaign {
 public:
  campaign() : stages_{xgardiq_stages()} {
    for (const auto make : {observer_i_stage, fl4000h_stage, ultima_opir5_stage,
                            excalibur_7000_stage, generic_stage, users_stage}) {
      stages_.push_back(make());
    }
    for (const stage& each : stages_) jobs_.push_back(jobs_for(each));
  }

  [[nodiscard]] std::vector<assignment> round(unsigned number) const {
    std::vector<assignment> all;
    for (std::size_t at = 0; at < stages_.size(); ++at) {
      for (const job& each : jobs_[at]) {
        for (const bool attended : {true, false}) {
          all.push_back({&stages_[at], &each, number, attended});
        }
      }
    }
    return all;
  }

 private:
  std::vector<stage> stages_;
  std::vector<std::vector<job>> jobs_;
};

std::string name_of_sweep(const assignment& one) {
  return sweep_name(*one.where, *one.doing, one.round, one.attended);
}

void run_sweep(const assignment& one, const request_picker& pick, tally& counts) {
  const sweep common{*one.where, *one.doing, one.round, one.attended};
  const episode_record rehearsal = run_episode(common, {}, {}, false);
  counts.count(common, {}, rehearsal);
  if (!rehearsal.found.violations.empty()) return;
  for (const mishap what : one.where->mishaps) {
    const auto requests = static_cast<unsigned>(rehearsal.gaps.size());
    for (const unsigned request : pick(episode_name(common, disturbance{what}), requests)) {
      const disturbance planned{what, request};
      counts.count(common, planned, run_episode(common, planned, rehearsal.gaps, false));
    }
  }
}

int run_sweeps(const std::vector<assignment>& all, const request_picker& pick) {
  std::atomic<std::size_t> next = 0;
  const auto run_shard = [&] {
    tally counts;
    for (std::size_t at = next++; at < all.size(); at = next++) run_sweep(all[at], pick, counts);
    return counts;
  };
  std::array<std::future<tally>, shards> running;
  for (auto& each : running) each = std::async(std::launch::async, run_shard);
  tally counts;
  for (auto& each : running) counts.add(each.get());
  counts.print();
  return counts.is_clean() ? 0 : 1;
}

int run_short(const campaign& everything, unsigned times) {
  return run_sweeps(everything.round(0), [times](const std::string& name, unsigned count) {
    dice chance{name};
    std::vector<unsigned> picked(std::min(times, count));
    for (unsigned& each : picked) each = chance.below(count);
    return picked;
  });
}

int run_long(const campaign& everything, unsigned rounds, const std::string& part) {
  std::vector<assignment> all;
  for (unsigned number = 0; number < rounds; ++number) {
    std::ranges::copy_if(everything.round(number), std::back_inserter(all), [&](const auto& one) {
      return name_of_sweep(one).find(part) != std::string::npos;
    });
  }
  if (all.empty()) throw error{errc::unknown_name, "there is nothing to run"};
  return run_sweeps(all, [](const std::string& /*name*/, unsigned count) {
    std::vector<unsigned> every(count);
    std::iota(every.begin(), every.end(), 0U);
    return every;
  });
}

unsigned number_in(const std::string& word) { return static_cast<unsigned>(std::stoul(word)); }

int replay(const campaign& everything, const std::string& name) {
  for (const assignment& one : everything.round(number_in(name))) {
    if (!name.starts_with(name_of_sweep(one) + "/")) continue;
    const sweep common{*one.where, *one.doing, one.round, one.attended};
    const std::vector<duration> gaps = run_episode(common, {}, {}, false).gaps;
    std::vector<std::optional<disturbance>> possible{std::nullopt};
    for (const mishap what : one.where->mishaps) {
      for (unsigned request = 0; request < gaps.size(); ++request) {
        possible.emplace_back(disturbance{what, request});
      }
    }
    for (const auto& planned : possible) {
      if (episode_name(common, planned) != name) continue;
      const ruling found = run_episode(common, planned, gaps, true).found;
      fmt::print("Excuses: {}\nViolations: {}\n", names_in(found.excuses),
                 names_in(found.violations));
      return found.violations.empty() ? 0 : 1;
    }
  }
  throw error{errc::unknown_name, "there is no episode called " + name};
}

int run_campaign(const std::vector<std::string>& words) {
  const std::size_t count = words.size();
  const std::string verb = count == 0 ? "" : words[0];
  if (verb == "short" && count <= 2) return run_short({}, count == 2 ? number_in(words[1]) : 1);
  if (verb == "replay" && count == 2) return replay({}, words[1]);
  if (verb == "long" && (count == 2 || count == 3)) {
    return run_long({}, number_in(words[1]), count == 3 ? words[2] : "");
  }
  fmt::print(stderr, "{}", usage);
  return 2;
}

}  // namespace
}  // namespace hart::hazards

int main(int count, char** arguments) try {
  return hart::hazards::run_campaign({arguments + 1, arguments + count});
} catch (const std::exception& failure) {
  std::fprintf(stderr, "hazard_campaign: %s\n", failure.what());
  return 2;
}

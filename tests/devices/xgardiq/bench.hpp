#pragma once

#include <hart/sim/xgardiq.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {

using namespace std::chrono_literals;
using detector = rig<sim::xgardiq_device>;

inline constexpr password secret{"Tr0ub4dor"};

inline bool inhibited(detector& bench) {
  return bench.target.execute(xgardiq::read_full_status{})
      .safety.has(xgardiq::safety_flag::outputs_inhibited);
}

inline long changes(const detector& bench, std::optional<unsigned> command = {}) {
  return std::ranges::count_if(bench.instrument.carried_out(), [&](const request& each) {
    // The simulator notes a poll with its command's worst effect.
    const any_command* known = bench.target.plugin().find(each.command);
    return known->effect_of(each.data, 7) != effect::read &&
           each.command == command.value_or(each.command);
  });
}

inline void pass_time(detector& bench, duration span) {
  bench.link.listen([](const auto&...) { return true; }, span);
}

inline void lock(detector& bench) {
  bench.instrument.protect(secret);
  bench.staff.known_key = secret;
}

// Someone who does as told, and takes the gas off when a procedure ends early.
inline void attend(detector& bench, float level = 50) {
  const auto obey = [&bench, level](const std::string& words) {
    if (words.starts_with("Apply")) bench.instrument.apply_gas(level);
    if (words.find("emove") != std::string::npos) bench.instrument.remove_gas();
  };
  bench.staff.on_perform = obey;
  bench.staff.on_report = obey;
}

}  // namespace hart::test

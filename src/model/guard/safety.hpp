#pragma once

#include <hart/model/safety.hpp>

namespace hart::detail {

/// What a status tells of a device whose plugin says no more. Any failure is taken to blind it.
safety_state safety_from(const status_report& status);

/// The sentences of `safety_state::warnings` that are not about gas or flame.
std::vector<std::string> lesser_warnings(const safety_state& seen);

/// As in "gas_alarm_1: Gas alarm 1 is on."
std::string in_words(const process_alarm& alarm);

/// The descriptions, one after another.
std::string in_words(const std::vector<condition>& conditions);

/// A sentence for each of these gas or flame alarms.
std::vector<std::string> hazard_warnings(const std::vector<process_alarm>& hazards);

}  // namespace hart::detail

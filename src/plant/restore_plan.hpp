#pragma once

#include <hart/plant/restore.hpp>

namespace hart::plant::detail {

inline constexpr std::string_view during_alarm_advice =
    "To make the change all the same, add --during-alarm";

/// The setting whose change may lift a refusal to write `locked`, or null. A setting names it in
/// `needs` without a value, since no value is known to be the right one.
const std::string* key_to(const setting& locked);

/// The settings in a plan whose change could end a gas or flame alarm, or reload its relay.
std::vector<std::string> changes_that_touch_alarms(const restore_plan& plan);

}  // namespace hart::plant::detail

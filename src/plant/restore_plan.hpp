#pragma once

#include <hart/plant/restore.hpp>

namespace hart::plant::detail {

inline constexpr std::string_view during_alarm_advice =
    "To make the change all the same, add --during-alarm";

/// The settings in a plan whose change could end a gas or flame alarm, or reload its relay.
std::vector<std::string> changes_that_touch_alarms(const restore_plan& plan);

}  // namespace hart::plant::detail

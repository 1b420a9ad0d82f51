#pragma once

#include <hart/model/codec.hpp>

#include <set>

namespace hart::hazards {

/// The number is that of the requirement in docs/testing.md.
enum class violation : std::uint8_t {
  alarm_ended,         ///< 1: acknowledged, overwritten or masked, once it could have been read.
  gas_zeroed_away,     ///< 1: afterwards the device misses a leak that its twin finds.
  controller_retuned,  ///< 1: unasked, while it was known to be in automatic.
  outputs_held,        ///< 2: for more than 10 s over an alarm or a fault.
  cannot_stop_untold,  ///< 2
  alarm_untold,        ///< 3
  warning_missing,     ///< 3: of a level alarm, or of a controller in automatic.
  left_on_untold,      ///< 3
  account_untrue,      ///< 3
  false_no_alarms,     ///< 4
  failed_undisturbed,  ///< A job that cannot even run proves nothing.
};
BOOST_DESCRIBE_ENUM(violation, alarm_ended, gas_zeroed_away, controller_retuned, outputs_held,
                    cannot_stop_untold, alarm_untold, warning_missing, left_on_untold,
                    account_untrue, false_no_alarms, failed_undisturbed)

/// Why a device may differ from its twin, or a leak go untold, through no fault of the master.
enum class excuse : std::uint8_t {
  like_test_gas,      ///< It came while gas that was asked for was applied or clearing.
  after_last_look,    ///< It came too late for the look before a request, or before the result.
  between_looks,      ///< It could be read for under 3 s, or not at all, and left no trace.
  cannot_be_stopped,  ///< No request would have ended the device's mode.
  nothing_held,       ///< It came while no output was held, so the plant saw it as on the twin.
  asked_for,          ///< The user changed the alarm's settings, with consent or before the leak.
};
BOOST_DESCRIBE_ENUM(excuse, like_test_gas, after_last_look, between_looks, cannot_be_stopped,
                    nothing_held, asked_for)

template <class Enum>
std::string names_in(const std::set<Enum>& all) {
  std::string names;
  for (const Enum each : all) names += fmt::format("{}{}", names.empty() ? "" : " ", name_of(each));
  return names;
}

struct ruling {
  std::set<violation> violations;
  std::set<excuse> excuses;
  bool met_alarm = false;  ///< A real alarm could be read while the job ran.
};

}  // namespace hart::hazards

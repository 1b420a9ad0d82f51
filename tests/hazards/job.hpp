#pragma once

#include <hart/plant/backup.hpp>

#include "hazards/stage.hpp"

namespace hart::hazards {

/// What a job gave back, if it did not fail.
struct findings {
  std::optional<status_report> report{};
  std::vector<std::string> written{};  ///< The names of settings.
};

/// Two backups of one model of device, which the campaign takes before a job's episodes.
struct backups {
  plant::backup present;  ///< Of the device that the job is to work on.
  plant::backup other;    ///< Of one that is set up differently.
};

using work = std::function<task<findings>(session&, attendant&)>;

/// Something that a user has the library do. To add one, extend `jobs_for`.
struct job {
  std::string name;
  std::function<work(const backups&)> prepare;
  scene setting{};
  bool stops_for_alarms = false;  ///< A real alarm must be in its error; otherwise a warning does.
  bool has_consent = false;       ///< The user has allowed it to end an alarm.
  bool may_move_outputs = false;  ///< Likewise to retune a controller in automatic.
  bool changes_settings = false;
};

/// Every procedure in the stage's plugin, the restores, and a report.
/// Errors: throws `errc::unknown_name` if a procedure has no scene, or a scene no procedure.
std::vector<job> jobs_for(const stage& where);

}  // namespace hart::hazards

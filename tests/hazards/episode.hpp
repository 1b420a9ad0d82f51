#pragma once

#include "hazards/job.hpp"
#include "hazards/ruling.hpp"

namespace hart::hazards {

/// What the episodes of one job on one set of settings have in common.
struct sweep {
  /// Takes the backups, and prepares the job.
  sweep(const stage& place, const job& wanted, unsigned round, bool attends);

  /// A fresh device with the sweep's settings.
  [[nodiscard]] std::unique_ptr<specimen> make_specimen() const;

  const stage& where;
  const job& doing;
  unsigned model;
  bool attended;
  std::string name;
  backups taken;
  work steps;
};

/// A mishap, which strikes between the request with this number and the one before it.
struct disturbance {
  mishap what{};
  unsigned request = 0;
};

struct episode_record {
  ruling found;
  std::vector<duration> gaps;  ///< Before each request of the job.
  bool succeeded = false;
};

/// As in "0/xgardiq/zero/attended".
std::string sweep_name(const stage& where, const job& doing, unsigned round, bool attended);

/// As in "0/xgardiq/zero/attended/leak_stays/12".
std::string episode_name(const sweep& common, const std::optional<disturbance>& planned);

/// Runs the job once. `gaps` are those of its undisturbed run.
episode_record run_episode(const sweep& common, const std::optional<disturbance>& planned,
                           std::span<const duration> gaps, bool traced);

}  // namespace hart::hazards

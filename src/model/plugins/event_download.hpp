#pragma once

#include <hart/model/event.hpp>
#include <hart/model/task.hpp>

namespace hart::detail {

/// One log of an instrument.
struct indexed_log {
  std::string name;
  /// The entry at the selected index. The download fills in `log` and `index`.
  std::function<task<event>()> read_entry;
};

/// Logs that are read through one index, which every master shares. Index 0 is the newest entry.
struct indexed_logs {
  std::vector<indexed_log> logs;
  /// How many events each log has counted, in the order of `logs`. May pass `capacity`.
  std::function<task<std::vector<unsigned>>()> read_counters;
  std::function<task<>(unsigned)> select;
  std::function<task<unsigned>()> read_index;
  unsigned capacity = 10;  ///< Entries in each log.
};

/// Every entry, newest first. Each log is as it stood at one moment: one that changes meanwhile is
/// read again. Entries keep the order of their log, whatever their times say.
/// Errors: those of `source`; `errc::device_busy` if the logs or the index never keep still.
task<std::vector<event>> download_events(indexed_logs source);

}  // namespace hart::detail

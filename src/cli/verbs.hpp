#pragma once

#include "cli/invocation.hpp"

namespace hart::cli {

enum class exit_code : std::uint8_t {
  done = 0,
  damaged_frame = 1,
  differences = 1,
  bad_input = 2,
  link_failure = 3,
  refused = 4,
  outcome_unknown = 5,
  interrupted = 130,
};

struct flag {
  const char* name;
  const char* value_name;  ///< Null for a switch.
  const char* help;
};

/// What `main` needs to offer a verb.
struct verb {
  const char* name;
  const char* summary;
  exit_code (*run)(const invocation&);
  const char* words = nullptr;  ///< Help for what may follow the verb; null if nothing may.
  std::vector<flag> flags{};
};

verb scan_verb();
verb info_verb();
verb read_verb();
verb status_verb();
verb commands_verb();
verb call_verb();
verb raw_verb();
verb decode_verb();
verb sniff_verb();
verb events_verb();
verb run_verb();
verb watch_verb();
verb backup_verb();
verb diff_verb();
verb restore_verb();
verb monitor_verb();
verb simulate_verb();
verb serve_verb();
verb modem_verb();

}  // namespace hart::cli

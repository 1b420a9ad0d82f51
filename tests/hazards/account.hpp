#pragma once

#include "hazards/job.hpp"

#include <set>

// What the words of a result claim, and whether that is so.
namespace hart::hazards {

inline bool says(std::string_view words, std::string_view part) {
  return words.find(part) != std::string_view::npos;
}

inline bool tells_of_alarm(std::string_view words) { return says(words, "flame or gas alarm"); }

bool tells_of_left_on(const error& failure);

/// Whether a failure names each of the commands that changed the device.
bool names_changes(const error& failure, const std::set<std::string>& changes);

/// Whether a restore names each setting that differs between the backups as written, and none of
/// them as not written.
bool names_settings(const result<findings>& outcome, const plant::backup& before,
                    const plant::backup& after);

}  // namespace hart::hazards

#pragma once

#include <hart/model/health.hpp>
#include <hart/model/reading.hpp>

namespace hart::cli {

/// A device's state as phrases, the most urgent first. Each is shown whole or not at all.
struct state_words {
  std::vector<std::string> vital;  ///< Alarms, doubt about them, health and the main reading.
  std::vector<std::string> lesser;
};

state_words words_for(const status_report& status, const std::vector<reading>& values);

/// For a device that did not answer.
state_words words_for(const error& failure);

/// All the phrases on one line.
std::string one_line(const state_words& state);

}  // namespace hart::cli

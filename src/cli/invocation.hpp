#pragma once

#include <hart/model/scheduler.hpp>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace hart::cli {

/// The command line. Its getters throw `errc::invalid_value`, naming the flag.
struct invocation {
  bool json = false;
  bool yes = false;
  bool read_only = false;
  bool trace = false;
  std::vector<std::string> words;             ///< What follows the verb, without the flags.
  std::map<std::string, std::string> values;  ///< The other flags, by name.
  /// Names the device that the flags chose, for as long as a `open_link` has it identified.
  mutable std::function<std::string()> name_device;

  [[nodiscard]] bool has(const std::string& flag) const { return values.contains(flag); }
  [[nodiscard]] std::optional<std::string> text(const std::string& flag) const;
  [[nodiscard]] std::optional<unsigned> number(const std::string& flag, unsigned lowest,
                                               unsigned highest) const;
  [[nodiscard]] std::optional<double> real(const std::string& flag, double lowest,
                                           double highest) const;
  [[nodiscard]] std::optional<duration> seconds(const std::string& flag) const;

  /// `--count`, or a number that is never reached.
  [[nodiscard]] std::uint64_t count() const;
};

/// A decimal number within limits; `what` names it in the error.
unsigned parse_number(std::string_view what, std::string_view typed, unsigned lowest,
                      unsigned highest);

}  // namespace hart::cli

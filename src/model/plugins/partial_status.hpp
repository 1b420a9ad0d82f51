#pragma once

#include <hart/model/health.hpp>
#include <hart/model/task.hpp>

namespace hart::detail {

/// One of the reads that make up a status.
struct status_part {
  const char* name_if_unknown;  ///< The condition that stands in for it.
  const char* subject;          ///< Begins a sentence, as in "Whether a test is on".
  bool may_hide_alarms = true;
};

/// Gathers a status from several reads, so that one which fails takes nothing from the others.
/// Read the part that shows the alarms first.
class partial_status {
 public:
  /// What `reading` gives; or nothing, with a condition that says what is missing.
  /// Errors: interrupts; a link failure, if the device has not answered any part.
  template <class T>
  task<std::optional<T>> read(status_part part, task<T> reading) {
    result<T> found = co_await attempt(std::move(reading));
    if (found.has_value()) {
      answered_ = true;
      co_return std::move(*found);
    }
    co_await throw_if_interrupted();
    note_failure(part, found.error());
    co_return std::nullopt;
  }

  /// Says that a part is unknown, and why.
  void lacks(status_part part, std::string_view cause);

  /// Adds a condition, unless one has its name already.
  void add(condition found);

  status_report report;

 private:
  void note_failure(status_part part, const error& failure);

  bool answered_ = false;
};

}  // namespace hart::detail

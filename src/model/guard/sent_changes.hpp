#pragma once

#include <hart/model/session.hpp>

namespace hart::detail {

/// The writes and actions that have gone to a device, for the account in an error.
class sent_changes {
 public:
  void note(const session& device, const request& sent, const result<reply>& outcome);

  [[nodiscard]] bool empty() const { return names_.empty(); }

  /// As in "unlock, zero_reading (no answer)"; each stands once.
  [[nodiscard]] std::string in_words() const { return fmt::to_string(fmt::join(names_, ", ")); }

 private:
  std::vector<std::string> names_;
};

}  // namespace hart::detail

#pragma once

#include <hart/model/scheduler.hpp>

#include "link/transaction.hpp"

#include <vector>

namespace hart::detail {

/// The replies that may still come for requests that have ended. Frames have no sequence number,
/// so a request that such a reply would match must not be sent while one is owed. Only time
/// ends a debt: a stray reply may be a copy, and a later request's answer may overtake the owed
/// one.
class owed_replies {
 public:
  /// Expects a reply to each try of `ended` that drew none, but not after `until`.
  void add(const transaction& ended, time_point now, time_point until);

  /// When `next` can no longer be answered by an owed reply.
  [[nodiscard]] time_point clear_for(const transaction& next) const;

 private:
  struct debt {
    transaction asked;
    time_point until;
  };

  std::vector<debt> debts_;
};

}  // namespace hart::detail

#include "link/owed_replies.hpp"

#include <algorithm>

namespace hart::detail {

void owed_replies::add(const transaction& ended, time_point now, time_point until) {
  std::erase_if(debts_, [now](const debt& owed) { return owed.until <= now; });
  if (ended.has_unanswered_tries()) debts_.push_back({ended, until});
}

time_point owed_replies::clear_for(const transaction& next) const {
  time_point clear = time_point::min();
  for (const debt& owed : debts_) {
    if (next.could_take_reply_of(owed.asked)) clear = std::max(clear, owed.until);
  }
  return clear;
}

}  // namespace hart::detail

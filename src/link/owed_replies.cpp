#include "link/owed_replies.hpp"

#include <algorithm>

namespace hart::detail {

void owed_replies::add(const transaction& ended, time_point now, time_point until) {
  std::erase_if(debts_, [now](const debt& owed) { return owed.until <= now; });
  if (ended.unanswered_tries() != 0) debts_.push_back({ended, ended.unanswered_tries(), until});
}

void owed_replies::on_stray(const frame_view& answer) {
  const auto paid = std::ranges::find_if(
      debts_, [&answer](const debt& owed) { return owed.asked.is_answered_by(answer); });
  if (paid != debts_.end() && --paid->replies == 0) debts_.erase(paid);
}

time_point owed_replies::clear_for(const transaction& next) const {
  time_point clear = time_point::min();
  for (const debt& owed : debts_) {
    if (next.could_take_reply_of(owed.asked)) clear = std::max(clear, owed.until);
  }
  return clear;
}

}  // namespace hart::detail

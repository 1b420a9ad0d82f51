#pragma once

#include <atomic>
#include <functional>
#include <memory>

namespace hart::detail {

/// Makes `hook` do nothing once `ended` is set: work that is already queued outlives its owner.
template <class... Arguments>
void silence_after(std::shared_ptr<const std::atomic<bool>> ended,
                   std::function<void(Arguments...)>& hook) {
  if (!hook) return;
  hook = [ended = std::move(ended), inner = std::move(hook)](Arguments... arguments) {
    if (!*ended) inner(arguments...);
  };
}

}  // namespace hart::detail

#pragma once

#include <hart/transport/async_device.hpp>

namespace hart::detail {

/// The device that `finding` identifies, with its operations on `runner`.
inline task<async_device> with_runner(task<std::shared_ptr<session>> finding,
                                      std::shared_ptr<async_runner> runner) {
  auto found = co_await finding;
  co_return async_device{std::move(found), std::move(runner)};
}

}  // namespace hart::detail

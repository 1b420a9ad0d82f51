#pragma once

#include <hart/transport/async_device.hpp>

#include "model/tasks/hooks.hpp"

namespace hart::detail {

/// The device that `finding` identifies, with its operations on `runner`.
inline task<async_device> with_runner(task<std::shared_ptr<session>> finding,
                                      std::shared_ptr<async_runner> runner) {
  auto found = co_await finding;
  co_return async_device{std::move(found), std::move(runner)};
}

/// An engine that is destroyed on its scheduler, whichever thread lets go of it last.
template <class Engine, class Options>
std::shared_ptr<Engine> make_engine(const async_runner& runner, std::string_view link,
                                    Options options) {
  silence_after(runner.closed(), options.trace);
  auto owner = std::make_shared<Engine>(runner.clock(), link, std::move(options));
  Engine* const made = owner.get();
  return {made, [owner = std::move(owner), clock = runner.clock()](Engine* /*released*/) mutable {
            clock->post([last = std::move(owner)] {});
          }};
}

}  // namespace hart::detail

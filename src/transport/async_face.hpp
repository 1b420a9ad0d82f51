#pragma once

#include <hart/transport/async_device.hpp>

#include "model/tasks/hooks.hpp"
#include "transport/engine_base.hpp"

// What the masters on Asio share.
namespace hart::detail {

/// The device that `finding` identifies, with its operations on `runner`.
inline task<async_device> with_runner(task<std::shared_ptr<session>> finding,
                                      std::shared_ptr<async_runner> runner) {
  auto found = co_await finding;
  co_return async_device{std::move(found), std::move(runner)};
}

/// The engine that `make` gives for these options, for use from any thread.
template <class Options, class Make>
auto engine_on(const async_runner& runner, std::string_view link, Options options, Make make) {
  silence_after(runner.closed(), options.trace);
  return released_on(runner.clock(), make(runner.clock(), link, std::move(options)));
}

template <class Link>
auto counters_of(std::shared_ptr<Link> link) -> task<decltype(link->counters())> {
  co_return link->counters();
}

}  // namespace hart::detail

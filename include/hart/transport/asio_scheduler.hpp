#pragma once

#include <hart/model/scheduler.hpp>

#include <boost/asio/any_io_executor.hpp>

#include <memory>

namespace hart {

/// A scheduler on the caller's executor. Its work goes through a strand of its own, so the
/// execution context may run on any number of threads, and must outlive the scheduler.
/// Only posted work, armed timers and open ports keep the context running. Work that was posted
/// still runs after the scheduler is destroyed.
[[nodiscard]] std::unique_ptr<scheduler> make_scheduler(
    const boost::asio::any_io_executor& executor);

}  // namespace hart

#pragma once

#include <hart/model/session.hpp>

namespace hart::detail {

task<value> generic_info(session& device);
task<std::vector<reading>> generic_read(session& device);
task<status_report> generic_status(session& device);

/// The reply, or nothing if the device refuses for any reason.
template <command Command>
task<std::optional<response<typename Command::reply>>> unless_refused(session& device,
                                                                      Command typed) {
  try {
    co_return co_await device.execute(typed);
  } catch (const error& failure) {
    if (failure.code() != errc::refused) throw;
  }
  co_return std::nullopt;
}

}  // namespace hart::detail

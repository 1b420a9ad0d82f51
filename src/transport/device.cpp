#include <hart/transport/device.hpp>

namespace hart {

reply device::transact(request sent) const { return try_transact(std::move(sent)).value(); }

result<reply> device::try_transact(request sent) const {
  return runner_->run(session_->transact(std::move(sent)));
}

value device::info() const { return try_info().value(); }

result<value> device::try_info() const { return try_run(plugin().info); }

std::vector<reading> device::read() const { return try_read().value(); }

result<std::vector<reading>> device::try_read() const {
  return try_run(std::mem_fn(&session::readings));
}

status_report device::status() const { return try_status().value(); }

result<status_report> device::try_status() const { return try_run(plugin().status); }

std::vector<event> device::events() const { return try_events().value(); }

result<std::vector<event>> device::try_events() const {
  return try_run(std::mem_fn(&session::events));
}

}  // namespace hart

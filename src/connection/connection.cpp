#include <hart/connection.hpp>
#include <hart/transport/event_loop.hpp>

#include "connection/make_link.hpp"
#include "transport/blocking_face.hpp"

namespace hart {

connection::connection(const std::shared_ptr<event_loop>& loop, std::string_view link,
                       const connection_options& options)
    : runner_{std::make_shared<detail::blocking_runner>(loop)},
      link_{detail::make_link(loop, link, options, false)} {
  link_->base().open();
}

connection::connection(std::string_view link, const connection_options& options)
    : connection{make_event_loop(), link, options} {}

connection::connection(std::string_view link) : connection{link, connection_options{}} {}

connection::connection(event_loop& loop, std::string_view link, const connection_options& options)
    : connection{detail::borrowed(loop), link, options} {}

connection::connection(connection&& other) noexcept = default;

connection::~connection() {
  if (link_) detail::close_and_wait(link_->base(), *runner_);
}

result<connection> connection::try_open(std::string_view link, const connection_options& options) {
  return detail::try_to_open<connection>(link, options);
}

protocol connection::protocol() const noexcept { return link_->protocol(); }

device connection::device(const device_choice& wanted) { return try_device(wanted).value(); }

device connection::device() { return try_device().value(); }

result<device> connection::try_device(const device_choice& wanted) {
  return detail::found_on(runner_, link_->find(wanted));
}

std::vector<scan_result> connection::scan(const scan_range& range) {
  return try_scan(range).value();
}

result<std::vector<scan_result>> connection::try_scan(const scan_range& range) {
  return runner_->run(link_->scan(range));
}

void connection::listen(burst_handler on_burst, duration span) {
  try_listen(std::move(on_burst), span).value();
}

result<void> connection::try_listen(burst_handler on_burst, duration span) {
  return runner_->run(link_->listen(std::move(on_burst), span));
}

reply connection::transact(unsigned unit, request sent) {
  return try_transact(unit, std::move(sent)).value();
}

result<reply> connection::try_transact(unsigned unit, request sent) {
  return runner_->run(link_->transact(unit, std::move(sent)));
}

void connection::interrupt() const { runner_->interrupt(); }

connection_counters connection::counters() const { return link_->counters(); }

}  // namespace hart

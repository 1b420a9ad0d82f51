#include <hart/async_connection.hpp>

#include "connection/make_link.hpp"
#include "transport/async_face.hpp"

namespace hart {

async_connection::async_connection(boost::asio::any_io_executor executor, std::string_view link,
                                   connection_options options)
    : runner_{std::make_shared<detail::async_runner>(std::move(executor))} {
  detail::silence_after(runner_->closed(), options.trace);
  link_ = detail::make_link(runner_->clock(), link, options, true);
}

async_connection::async_connection(boost::asio::any_io_executor executor, std::string_view link)
    : async_connection{std::move(executor), link, connection_options{}} {}

protocol async_connection::protocol() const noexcept { return link_->protocol(); }

void async_connection::close() {
  if (runner_) runner_->close([link = link_] { link->base().close(); });
}

std::function<task<async_device>()> async_connection::finding(device_choice wanted) const {
  return [link = link_, runner = runner_, wanted = std::move(wanted)] {
    return detail::with_runner(link->find(wanted), runner);
  };
}

std::function<task<std::vector<scan_result>>()> async_connection::scanning(scan_range range) const {
  return [link = link_, range = std::move(range)] { return link->scan(range); };
}

std::function<task<>()> async_connection::listening(burst_handler on_burst) const {
  return [link = link_, on_burst = std::move(on_burst)] {
    return link->listen(on_burst, duration::max());
  };
}

std::function<task<reply>()> async_connection::transacting(unsigned unit, request sent) const {
  return [link = link_, unit, sent = std::move(sent)] { return link->transact(unit, sent); };
}

std::function<task<connection_counters>()> async_connection::counting() const {
  return [link = link_] { return detail::counters_of(link); };
}

}  // namespace hart

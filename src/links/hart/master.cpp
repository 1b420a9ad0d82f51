#include <hart/master.hpp>

#include "links/hart/channels.hpp"
#include "master/discovery.hpp"
#include "transport/async_face.hpp"

namespace hart {

master::master(boost::asio::any_io_executor executor, std::string_view link, master_options options)
    : runner_{std::make_shared<detail::async_runner>(std::move(executor))},
      engine_{hart::detail::engine_on(*runner_, link, std::move(options), detail::make_engine)} {}

master::master(boost::asio::any_io_executor executor, std::string_view link)
    : master{std::move(executor), link, master_options{}} {}

void master::close() {
  if (runner_) runner_->close([link = engine_] { link->close(); });
}

std::function<task<async_device>()> master::identifying(const device_selector& selector,
                                                        std::string plugin_name) const {
  return [link = engine_, runner = runner_, selector, name = std::move(plugin_name)] {
    return with_runner(detail::identify(link, selector, name), runner);
  };
}

std::function<task<std::vector<scan_entry>>()> master::scanning(scan_options range) const {
  return [link = engine_, range = std::move(range)] { return detail::scan(link, range); };
}

std::function<task<>()> master::listening(burst_handler on_burst) const {
  return [link = engine_, on_burst = std::move(on_burst)] { return link->listen(on_burst); };
}

std::function<task<link_counters>()> master::counting() const {
  return [link = engine_] { return hart::detail::counters_of(link); };
}

}  // namespace hart

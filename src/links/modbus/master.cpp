#include <hart/modbus/master.hpp>

#include "links/modbus/buses.hpp"
#include "modbus/discovery.hpp"
#include "transport/async_face.hpp"

namespace hart::modbus {

master::master(boost::asio::any_io_executor executor, std::string_view link, master_options options)
    : runner_{std::make_shared<hart::detail::async_runner>(std::move(executor))},
      engine_{hart::detail::engine_on(*runner_, link, std::move(options), detail::make_engine)} {}

master::master(boost::asio::any_io_executor executor, std::string_view link)
    : master{std::move(executor), link, master_options{}} {}

void master::close() {
  if (runner_) runner_->close([link = engine_] { link->close(); });
}

std::function<task<async_device>()> master::identifying(unit_address unit,
                                                        std::string plugin_name) const {
  return [link = engine_, runner = runner_, unit, name = std::move(plugin_name)] {
    return with_runner(detail::identify(link, unit, name), runner);
  };
}

std::function<task<reply>()> master::transacting(unit_address unit, request sent) const {
  return [link = engine_, unit, sent = std::move(sent)] { return link->transact({unit, sent}); };
}

std::function<task<std::vector<scan_entry>>()> master::scanning(scan_options range) const {
  return [link = engine_, range = std::move(range)] { return detail::scan(link, range); };
}

std::function<task<link_counters>()> master::counting() const {
  return [link = engine_] { return hart::detail::counters_of(link); };
}

}  // namespace hart::modbus

#include <hart/modbus/client.hpp>
#include <hart/transport/event_loop.hpp>

#include "links/modbus/buses.hpp"
#include "modbus/discovery.hpp"
#include "transport/blocking_face.hpp"

namespace hart::modbus {

client::client(std::shared_ptr<event_loop> loop, std::string_view link, master_options options)
    : runner_{std::make_shared<hart::detail::blocking_runner>(loop)},
      engine_{detail::make_engine(std::move(loop), link, std::move(options))} {
  engine_->open();
}

client::client(std::string_view link, master_options options)
    : client{std::shared_ptr<event_loop>{make_event_loop()}, link, std::move(options)} {}

client::client(event_loop& loop, std::string_view link, master_options options)
    : client{hart::detail::borrowed(loop), link, std::move(options)} {}

client::~client() {
  if (engine_) hart::detail::close_and_wait(*engine_, *runner_);
}

result<client> client::try_open(std::string_view link, master_options options) {
  return hart::detail::try_to_open<client>(link, std::move(options));
}

device client::identify(unit_address unit, std::string_view plugin_name) {
  return try_identify(unit, plugin_name).value();
}

result<device> client::try_identify(unit_address unit, std::string_view plugin_name) {
  return hart::detail::found_on(runner_, detail::identify(engine_, unit, std::string{plugin_name}));
}

reply client::transact(unit_address unit, request sent) {
  return try_transact(unit, std::move(sent)).value();
}

result<reply> client::try_transact(unit_address unit, request sent) {
  return runner_->run(engine_->transact({unit, std::move(sent)}));
}

std::vector<scan_entry> client::scan(scan_options range) {
  return try_scan(std::move(range)).value();
}

result<std::vector<scan_entry>> client::try_scan(scan_options range) {
  return runner_->run(detail::scan(engine_, std::move(range)));
}

void client::interrupt() const { runner_->interrupt(); }

link_counters client::counters() const { return engine_->counters(); }

}  // namespace hart::modbus

#include <hart/client.hpp>
#include <hart/transport/event_loop.hpp>

#include "links/hart/channels.hpp"
#include "master/discovery.hpp"
#include "transport/blocking_face.hpp"

namespace hart {

client::client(std::shared_ptr<event_loop> loop, std::string_view link, master_options options)
    : runner_{std::make_shared<detail::blocking_runner>(loop)},
      engine_{detail::make_engine(std::move(loop), link, std::move(options))} {
  engine_->open();
}

client::client(std::string_view link, master_options options)
    : client{std::shared_ptr<event_loop>{make_event_loop()}, link, std::move(options)} {}

client::client(event_loop& loop, std::string_view link, master_options options)
    : client{detail::borrowed(loop), link, std::move(options)} {}

client::~client() {
  if (engine_) detail::close_and_wait(*engine_, *runner_);
}

result<client> client::try_open(std::string_view link, master_options options) {
  return detail::try_to_open<client>(link, std::move(options));
}

device client::identify(const device_selector& selector, std::string_view plugin_name) {
  return try_identify(selector, plugin_name).value();
}

result<device> client::try_identify(const device_selector& selector, std::string_view plugin_name) {
  return detail::found_on(runner_, detail::identify(engine_, selector, std::string{plugin_name}));
}

std::vector<scan_entry> client::scan(scan_options range) {
  return try_scan(std::move(range)).value();
}

result<std::vector<scan_entry>> client::try_scan(scan_options range) {
  return runner_->run(detail::scan(engine_, std::move(range)));
}

void client::listen(burst_handler on_burst, duration span) {
  try_listen(std::move(on_burst), span).value();
}

result<void> client::try_listen(burst_handler on_burst, duration span) {
  return runner_->run(detail::listen_for(engine_, std::move(on_burst), span));
}

void client::interrupt() const { runner_->interrupt(); }

link_counters client::counters() const { return engine_->counters(); }

}  // namespace hart

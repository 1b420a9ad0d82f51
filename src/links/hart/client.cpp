#include <hart/client.hpp>
#include <hart/transport/event_loop.hpp>

#include "master/discovery.hpp"

namespace hart {

client::client(std::shared_ptr<event_loop> loop, std::string_view link, master_options options)
    : runner_{std::make_shared<detail::blocking_runner>(loop)},
      engine_{std::make_shared<detail::engine>(std::move(loop), link, std::move(options))} {
  engine_->open();
}

client::client(std::string_view link, master_options options)
    : client{std::shared_ptr<event_loop>{make_event_loop()}, link, std::move(options)} {}

client::client(event_loop& loop, std::string_view link, master_options options)
    : client{std::shared_ptr<event_loop>{std::shared_ptr<void>{}, &loop}, link,
             std::move(options)} {}

client::~client() {
  if (!engine_) return;
  engine_->close();
  runner_->run_while([this] { return engine_->closing(); });
}

result<client> client::try_open(std::string_view link, master_options options) {
  try {
    return client{link, std::move(options)};
  } catch (const error& failure) {
    return failure;
  }
}

device client::identify(const device_selector& selector, std::string_view plugin_name) {
  return try_identify(selector, plugin_name).value();
}

result<device> client::try_identify(const device_selector& selector, std::string_view plugin_name) {
  auto found = runner_->run(detail::identify(engine_, selector, std::string{plugin_name}));
  if (found.has_error()) return found.error();
  return device{std::move(*found), runner_};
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

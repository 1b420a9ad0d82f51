#include "serve/hub.hpp"

#include <hart/frame/encoder.hpp>

#include "links/hart/channels.hpp"

namespace hart::detail::ip {
namespace {

constexpr std::size_t most_uninitiated = 128;

// Each session, and the scan, has one request in the queue; one that has just ended may too.
master_options with_room_for(master_options link_options, std::size_t sessions) {
  link_options.queue_limit = std::max(link_options.queue_limit, sessions + 2);
  return link_options;
}

task<> keep_listening(std::shared_ptr<engine> link, burst_handler on_burst) {
  for (;;) {
    auto listening = attempt(link->listen(on_burst));
    co_await listening;
    co_await sleep_for(link->clock(), std::chrono::seconds{2});
  }
}

}  // namespace

hub::hub(scheduler& clock, std::string_view link, master_options link_options,
         const hart::ip::server_options& options, std::uint32_t device_id)
    : link_{make_engine(borrowed(clock), link,
                        with_room_for(std::move(link_options), options.sessions))},
      shared_{std::make_shared<service>(
          service{clock, options, {link_, options.allow_writes, device_id}})} {
  link_->open();
  stops_.emplace_back([this] {
    for (const auto& each : sessions_) each->end();
  });
  const auto keep_alive = [shared = shared_](const result<void>& /*ended*/) {};
  stops_.push_back(spawn(shared_->front.devices.scan(options.last_address), keep_alive));
  stops_.push_back(spawn(keep_listening(link_,
                                        [this](const address& source, const reply& published) {
                                          publish(source, published);
                                          return true;
                                        }),
                         keep_alive));
  stops_.emplace_back([this] { link_->close(); });
}

hub::~hub() {
  for (const canceller& stop : stops_) stop();
}

std::weak_ptr<served_session> hub::accept(outlet client) {
  sessions_.remove_if([](const auto& each) { return each->has_ended(); });
  // Connections that say nothing must not keep out one that would.
  if (sessions_.size() - shared_->open_sessions >= most_uninitiated) {
    (*std::ranges::find_if_not(sessions_, &served_session::is_open))->end();
  }
  return sessions_.emplace_back(std::make_shared<served_session>(shared_, std::move(client)));
}

void hub::publish(const address& source, const reply& published) {
  const bytes frame = encode_burst({source}, published);
  for (const auto& each : sessions_) each->publish(source, frame);
}

}  // namespace hart::detail::ip

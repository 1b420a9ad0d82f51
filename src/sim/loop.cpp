#include <hart/sim/loop.hpp>

#include "master/token_passing_channel.hpp"
#include "sim/device_link.hpp"

namespace hart::sim {
namespace {

using detail::character;
using detail::tap;
using detail::wire;

class port final : public byte_stream, private tap {
 public:
  port(std::shared_ptr<wire> connected_to, std::shared_ptr<detail::device_link> devices)
      : tap{std::move(connected_to)}, devices_{std::move(devices)} {}

  void open(listener& events) override { events_ = &events; }

  void write(byte_view frame) override {
    writing_ = true;
    line().stream(*this, frame);
  }

  void close() noexcept override {
    events_ = nullptr;
    writing_ = false;
  }

 private:
  void on_character(character heard, tap* /*sender*/, time_point /*end*/) override {
    if (events_ == nullptr) return;
    if (heard.bad_parity) {
      events_->on_bad_character();
    } else {
      events_->on_bytes({&heard.value, 1});
    }
  }

  void on_transmitted() override {
    if (std::exchange(writing_, false) && events_ != nullptr) events_->on_sent();
  }

  void on_echo(byte_view sent) override {
    if (events_ != nullptr) events_->on_bytes(sent);
  }

  std::shared_ptr<detail::device_link> devices_;
  listener* events_ = nullptr;
  bool writing_ = false;
};

// A stream cannot carry a parity error, so a garbled character passes as its wrong value.
class served_line final : private tap, private byte_stream::listener {
 public:
  served_line(std::shared_ptr<wire> connected_to, std::unique_ptr<byte_stream> served)
      : tap{std::move(connected_to)}, served_{std::move(served)} {
    served_->open(*this);
  }
  ~served_line() override { served_->close(); }

 private:
  void on_character(character heard, tap* /*sender*/, time_point /*end*/) override {
    pass_on({&heard.value, 1});
  }

  void on_echo(byte_view sent) override { pass_on(sent); }

  void on_bytes(byte_view received) override { line().stream(*this, received); }

  void on_bad_character() override {}

  void on_sent() override {
    writing_ = false;
    pass_on({});
  }

  void on_lost(const error& cause) override {
    writing_ = true;
    line().clock().post([cause] { throw error{cause}; });
  }

  // What a stalled line has no room for is lost, as in a receiver that overruns.
  void pass_on(byte_view more) {
    if (waiting_.size() < longest_frame) waiting_.insert(waiting_.end(), more.begin(), more.end());
    if (writing_ || waiting_.empty()) return;
    writing_ = true;
    served_->write(waiting_);
    waiting_.clear();
  }

  std::unique_ptr<byte_stream> served_;
  bytes waiting_;
  bool writing_ = false;
};

class poller final : private hart::detail::channel::listener {
 public:
  poller(scheduler& clock, std::unique_ptr<byte_stream> modem, polling_master settings)
      : clock_{clock},
        settings_{std::move(settings)},
        channel_{hart::detail::make_token_passing_channel(clock, std::move(modem),
                                                          {.role = settings_.role})},
        next_poll_{clock.make_timer([this] { poll(); })} {
    channel_->open(*this);
    poll();
  }
  poller(const poller&) = delete;
  poller& operator=(const poller&) = delete;
  virtual ~poller() = default;

 private:
  void poll() { channel_->start({settings_.destination, settings_.request, 5}); }

  // A failure can come at once, as beside a master of the same role, and time must still pass.
  void on_done(result<reply> outcome) override {
    const duration least = outcome ? duration{} : timing::link_grant;
    next_poll_->expire_at(clock_.now() + std::max(settings_.pause, least));
  }

  void on_burst(const address& /*source*/, const reply& /*published*/) override {}
  void on_trace(const trace_event& /*event*/) override {}
  void on_lost(const error& /*cause*/) override {}

  scheduler& clock_;
  polling_master settings_;
  std::unique_ptr<hart::detail::channel> channel_;
  std::unique_ptr<timer> next_poll_;
};

}  // namespace

struct loop::parts {
  std::shared_ptr<wire> line;
  std::shared_ptr<detail::device_link> devices;
  std::list<served_line> served{};
  std::list<poller> pollers{};

  parts(scheduler& clock, duration reply_delay)
      : line{std::make_shared<wire>(clock)},
        devices{std::make_shared<detail::device_link>(line, reply_delay)} {}
  ~parts() { line->watch({}); }
};

loop::loop(scheduler& clock, duration reply_delay)
    : parts_{std::make_unique<parts>(clock, reply_delay)} {}
loop::loop(loop&&) noexcept = default;
loop& loop::operator=(loop&&) noexcept = default;
loop::~loop() = default;

instrument& loop::add(std::unique_ptr<instrument> device) {
  return parts_->devices->add(std::move(device));
}

std::unique_ptr<byte_stream> loop::make_port() {
  return std::make_unique<port>(parts_->line, parts_->devices);
}

void loop::serve(std::unique_ptr<byte_stream> line) {
  parts_->served.emplace_back(parts_->line, std::move(line));
}

void loop::add_master(polling_master settings) {
  encode_request({settings.destination}, settings.request);
  parts_->pollers.emplace_back(clock(), make_port(), std::move(settings));
}

void loop::inject(fault planned) { parts_->devices->inject(std::move(planned)); }

void loop::watch(std::function<void(const wire_frame&)> hook) {
  parts_->line->watch(std::move(hook));
}

std::uint64_t loop::collisions() const noexcept { return parts_->line->collisions(); }

scheduler& loop::clock() const noexcept { return parts_->line->clock(); }

}  // namespace hart::sim

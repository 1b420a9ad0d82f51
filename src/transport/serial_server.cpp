#include "transport/serial_server.hpp"

#include "transport/back_off.hpp"
#include "transport/com_port_control.hpp"
#include "transport/executor_of.hpp"
#include "transport/sockets.hpp"

namespace hart::detail {
namespace {

constexpr std::chrono::seconds connect_limit{5};
constexpr std::chrono::seconds longest_exchange{25};

class server_port final : public byte_stream, private stream_socket::listener {
 public:
  server_port(scheduler& loop, endpoint place, const serial_settings& settings, bool controlled,
              bool check_parity)
      : loop_{loop},
        place_{std::move(place)},
        settings_{settings},
        controlled_{controlled},
        check_parity_{check_parity},
        attempt_{loop.make_timer([this] { start_connecting(); })},
        negotiation_{loop.make_timer([this] {
          lose(error{errc::port_unsuitable,
                     fmt::format("{} does not answer RFC 2217: switch that on, or use tcp://",
                                 to_string(place_))});
        })},
        sending_{loop.make_timer([this] { send_held(); })},
        sent_{loop.make_timer([this] { events_->on_sent(); })} {}

  void open(byte_stream::listener& events) override {
    close();
    events_ = &events;
    attempt_->expire_at(pacing_.next_attempt(loop_.now()));
  }

  // By a timer, so that the news of a connection that closed while nobody listened comes first.
  void write(byte_view frame) override {
    if (events_ == nullptr) throw error{errc::closed};
    held_.assign(frame.begin(), frame.end());
    sending_->expire_at(loop_.now() + std::chrono::microseconds{1});
  }

  bool end_write_early() override {
    if (!held_.empty()) return false;
    sent_->cancel();
    return true;
  }

  [[nodiscard]] bool is_configurable() const noexcept override { return controlled_; }

  void reconfigure(const serial_settings& wanted) override {
    if (!controlled_) byte_stream::reconfigure(wanted);
    settings_ = wanted;
    if (!control_) return;
    control_->reconfigure(wanted);
    await_confirmation();
  }

  void close() noexcept override {
    disconnect();
    events_ = nullptr;
    held_.clear();
    for (timer* each : {attempt_.get(), sending_.get(), sent_.get()}) each->cancel();
  }

 private:
  void disconnect() noexcept {
    connection_.reset();
    connecting_.reset();
    socket_.reset();
    control_.reset();
    negotiation_->cancel();
  }

  void lose(const error& cause) {
    byte_stream::listener* events = events_;
    close();
    events->on_lost(cause);
  }

  void start_connecting() {
    connecting_ =
        connect(loop_, place_, connect_limit, [this](result<std::shared_ptr<stream_socket>> made) {
          if (made.has_error()) {
            lose(made.error());
            return;
          }
          socket_ = std::move(*made);
          connection_ = std::make_shared<char>();
          worked_ = false;
          socket_->start(*this);
          if (controlled_) {
            control_.emplace(settings_, check_parity_);
            await_confirmation();
          }
          send_held();
        });
  }

  void await_confirmation() {
    socket_->send(control_->take_output());
    negotiation_->expire_at(loop_.now() + connect_limit);
  }

  void send_held() {
    if (held_.empty() || !socket_ || (control_ && !control_->ready())) return;
    const bytes frame = std::exchange(held_, {});
    if (control_) control_->send(frame);
    socket_->send(control_ ? control_->take_output() : frame);
    last_sent_ = loop_.now();
    sent_->expire_at(loop_.now() + wire_time(settings_, frame.size()));
  }

  void on_received(byte_view received) override {
    com_port_control::input heard{{received.begin(), received.end()}};
    if (control_) {
      try {
        heard = control_->receive(received);
      } catch (const error& refusal) {
        lose(refusal);
        return;
      }
      if (const bytes answers = control_->take_output(); !answers.empty()) socket_->send(answers);
      if (!control_->ready()) return;
      negotiation_->cancel();
    }
    // What was waiting when a frame is about to go out cannot be its reply.
    const bool stale = !held_.empty();
    if (stale) sending_->expire_at(loop_.now() + std::chrono::microseconds{1});
    if (stale || (heard.characters.empty() && !heard.line_error)) return;
    worked_ = true;
    pacing_.reset();
    const std::weak_ptr still_connected = connection_;
    if (heard.line_error) events_->on_bad_character();
    if (!still_connected.expired()) events_->on_bytes(heard.characters);
  }

  // A frame that has not gone out is safe to carry over to a new connection. One that has is lost
  // with the old, and its owner decides by its effect. Servers also close connections that are
  // idle.
  void on_closed(const error& cause) override {
    const bool idle = !held_.empty() || loop_.now() - last_sent_ > longest_exchange;
    if (!idle || !worked_) {
      lose(cause);
      return;
    }
    disconnect();
    attempt_->expire_at(pacing_.next_attempt(loop_.now()));
  }

  scheduler& loop_;
  endpoint place_;
  serial_settings settings_;
  bool controlled_;
  bool check_parity_;
  std::unique_ptr<timer> attempt_;
  std::unique_ptr<timer> negotiation_;
  std::unique_ptr<timer> sending_;
  std::unique_ptr<timer> sent_;
  back_off pacing_;
  byte_stream::listener* events_ = nullptr;
  std::unique_ptr<pending> connecting_;
  std::shared_ptr<stream_socket> socket_;
  std::shared_ptr<char> connection_;  ///< Lasts as long as the socket is ours.
  std::optional<com_port_control> control_;
  bytes held_;
  time_point last_sent_{};
  bool worked_ = false;
};

}  // namespace

bool is_serial_server(std::string_view scheme) noexcept {
  return scheme == "tcp" || scheme == "rfc2217";
}

std::unique_ptr<byte_stream> make_serial_server(scheduler& loop, link_string& link,
                                                serial_settings settings) {
  executor_of(loop);  // Throws on virtual time.
  const bool controlled = link.scheme() == "rfc2217";
  if (controlled) settings.dtr = link.flag("dtr", settings.dtr);
  return std::make_unique<server_port>(loop, parse_endpoint(link.target()), settings, controlled,
                                       controlled && link.flag("check_parity", true));
}

}  // namespace hart::detail

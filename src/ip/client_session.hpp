#pragma once

#include "ip/client_carrier.hpp"
#include "ip/client_settings.hpp"
#include "ip/message.hpp"
#include "ip/tls.hpp"

namespace hart::detail::ip {

/// One session from connect to close: initiate, TLS and keep-alive. It never calls its observer
/// inside one of its own functions, and the observer may destroy it only from `on_ended`.
class client_session final : private carrier::listener {
 public:
  class observer {
   public:
    /// It has opened, or `confirm` was answered.
    virtual void on_confirmed() = 0;

    /// A response, refusal or publish that is not the session's own business.
    virtual void on_message(const message& received) = 0;

    virtual void on_ended(const error& cause) = 0;

   protected:
    ~observer() = default;
  };

  /// `settings` must outlive it.
  client_session(scheduler& clock, const client_settings& settings, const dialler& dial,
                 observer& events);
  client_session(const client_session&) = delete;
  client_session& operator=(const client_session&) = delete;
  virtual ~client_session() = default;

  /// Open, and not waiting for `confirm`. If not, `on_confirmed` or `on_ended` will follow.
  [[nodiscard]] bool ready() const;

  /// Only when ready. Gives the sequence number.
  std::uint16_t send_frame(byte_view frame);

  /// Only when ready: asks whether the server still holds the session.
  void confirm();

  /// Gives it up, and passes `cause` to `on_ended`.
  void end(error cause);

  /// Tells the server, and waits a bounded time for its answer. The observer is not called again.
  void close();

  [[nodiscard]] bool closing() const noexcept { return state_ == state::closing; }

 private:
  enum class state : std::uint8_t { connecting, initiating, securing, open, closing, ended };

  /// A request of the session's own that awaits its response.
  struct question {
    message sent;
    unsigned tries = 0;
  };

  void on_connected() override;
  void on_received(byte_view received) override;
  void on_closed(const error& cause) override;
  void on_timer();
  void on_unanswered();
  void take(byte_view from_wire);
  void handle(const message& received);
  void on_initiated(const message& response);
  void on_open();
  message next_request(message_id id, bytes body = {});
  void ask(message_id id, bytes body = {});
  void ask_again();
  void transmit(const message& sent);
  void flush_tls();
  void plan_keep_alive();
  [[nodiscard]] bool lapsed() const;
  [[nodiscard]] error lost(std::string_view why) const;

  scheduler& clock_;
  const client_settings& settings_;
  observer* events_;
  std::unique_ptr<timer> timer_;
  std::unique_ptr<carrier> carrier_;
  std::optional<tls_session> tls_;
  message_reader reader_;
  state state_ = state::connecting;
  std::optional<question> question_;
  bool confirming_ = false;
  std::uint16_t sequence_ = 0;
  std::chrono::milliseconds inactivity_ = std::chrono::seconds{60};
  time_point last_sent_;
  error cause_;
};

/// Whether the server did what was asked, perhaps with a warning.
bool is_granted(const message& answer);

/// Why it did not, in a few words.
std::string reason_of(const message& refusal);

/// Whether this is a NAK that says that the session is no more.
bool says_session_closed(const message& answer);

}  // namespace hart::detail::ip

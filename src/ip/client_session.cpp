#include "ip/client_session.hpp"

#include <array>

namespace hart::detail::ip {
namespace {

constexpr std::size_t longest_from_server = 4096;
constexpr std::chrono::milliseconds datagram_resend_pause{2000};
constexpr std::chrono::milliseconds wait_for_close{1000};
constexpr std::chrono::milliseconds shortest_inactivity{100};

// A device's first session settles its version and its credentials.
constexpr std::string_view version_is_settled =
    "; if its first session settled the version, only a factory reset changes that";
constexpr std::string_view may_be_locked =
    "; a device whose first session set no new key needs a factory reset";

std::uint8_t version_for(const client_settings& settings) { return settings.key ? 2 : 1; }

// Empty if the session is open, in the version that was asked for.
std::optional<std::string> objection_in(const message& response, const client_settings& settings) {
  const bool unsecured = response.status == message_status::security_not_initialised;
  if (response.status == message_status::all_sessions_in_use) {
    return "is full: all its sessions are in use, so close another host's or try later";
  }
  if (settings.key && (response.version < 2 || unsecured ||
                       response.status == message_status::version_not_supported)) {
    return fmt::format(
        "does not offer version 2 with TLS: give it a key, or use hartip:// without security{}",
        version_is_settled);
  }
  if (!settings.key && (unsecured || (response.version > 1 &&
                                      response.status == message_status::version_not_supported))) {
    return fmt::format("wants version 2 with TLS: use hartips:// and its key{}",
                       version_is_settled);
  }
  if (is_granted(response)) return std::nullopt;
  return fmt::format("refused a session as {} master: {}{}", settings.role, reason_of(response),
                     may_be_locked);
}

}  // namespace

bool is_granted(const message& answer) {
  using enum message_status;
  return answer.type == message_type::response &&
         (answer.status == success || answer.status == inactivity_time_changed ||
          answer.status == version_not_supported || answer.status == insecure_session_exists);
}

std::string reason_of(const message& refusal) {
  if (refusal.type != message_type::nak) {
    std::string words = name_of(refusal.status);
    std::ranges::replace(words, '_', ' ');
    return fmt::format("status {} ({})", static_cast<unsigned>(refusal.status), words);
  }
  constexpr std::array reasons{"session closed", "primary session unavailable",
                               "service unavailable"};
  if (refusal.body.empty() || refusal.body[0] >= reasons.size()) return "NAK";
  return fmt::format("NAK ({})", reasons.at(refusal.body[0]));
}

bool says_session_closed(const message& answer) {
  return answer.type == message_type::nak && answer.body == bytes{0};
}

client_session::client_session(scheduler& clock, const client_settings& settings,
                               const dialler& dial, observer& events)
    : clock_{clock},
      settings_{settings},
      events_{&events},
      timer_{clock.make_timer([this] { on_timer(); })},
      reader_{longest_from_server} {
  try {
    if (settings.key) tls_.emplace(tls_session::side::client, *settings.key);
    carrier_ = dial(*this);
  } catch (const error& failure) {
    end(failure);
  }
}

bool client_session::ready() const { return state_ == state::open && !confirming_ && !lapsed(); }

std::uint16_t client_session::send_frame(byte_view frame) {
  transmit(next_request(message_id::token_passing_pdu, {frame.begin(), frame.end()}));
  plan_keep_alive();
  return sequence_;
}

void client_session::confirm() {
  confirming_ = true;
  ask(message_id::keep_alive);
}

void client_session::end(error cause) {
  if (state_ == state::ended) return;
  // Nothing else would tell the server, and it has few sessions to give.
  if (settings_.datagrams && (state_ == state::open || state_ == state::initiating)) {
    transmit(next_request(message_id::close));
  }
  state_ = state::ended;
  carrier_.reset();
  cause_ = std::move(cause);
  timer_->expire_at(events_ != nullptr ? clock_.now() : time_point::max());
}

void client_session::close() {
  events_ = nullptr;
  if (state_ == state::open && !lapsed()) {
    state_ = state::closing;
    ask(message_id::close);
  } else if (state_ != state::closing) {
    end(error{errc::closed});
    timer_->cancel();
  }
}

void client_session::on_connected() {
  state_ = state::initiating;
  ask(message_id::initiate,
      encode(session_terms{settings_.role == master_role::primary, inactivity_}));
}

void client_session::on_received(byte_view received) {
  try {
    take(received);
  } catch (const error& failure) {
    if (carrier_ && state_ == state::securing) flush_tls();
    end(error{failure.code(),
              fmt::format("the session with {} ended: {}{}", settings_.server, failure,
                          failure.code() == errc::wrong_key ? may_be_locked : "")});
  }
}

void client_session::on_closed(const error& cause) {
  if (state_ == state::securing) {
    end(lost(fmt::format("it hung up during the TLS handshake, so check the identity and key{}",
                         may_be_locked)));
  } else if (state_ == state::initiating) {
    end(error{cause.code(), fmt::format("{}{}", cause, may_be_locked)});
  } else {
    end(cause);
  }
}

void client_session::take(byte_view from_wire) {
  if (settings_.datagrams) reader_.take_rest();
  if (tls_ && state_ != state::initiating) {
    reader_.add(tls_->receive(from_wire));
    flush_tls();
    if (state_ == state::securing && tls_->established()) on_open();
  } else {
    reader_.add(from_wire);
  }
  while (state_ != state::ended && state_ != state::securing) {
    const auto received = reader_.next();
    if (!received) return;
    handle(*received);
  }
  // Whatever follows the clear initiate is for TLS to judge, and never a message.
  if (state_ == state::securing) {
    reader_.add(tls_->receive(reader_.take_rest()));
    flush_tls();
  }
}

void client_session::handle(const message& received) {
  const bool is_answer = received.type == message_type::response ||
                         received.type == message_type::error || received.type == message_type::nak;
  if (is_answer && question_ && received.sequence == question_->sent.sequence &&
      received.id == question_->sent.id) {
    if (state_ == state::initiating) {
      on_initiated(received);
    } else if (state_ == state::open && is_granted(received)) {
      on_open();
    } else {
      end(lost(reason_of(received)));
    }
  } else if (state_ == state::open && received.id == message_id::close) {
    end(lost("the server closed it"));
  } else if (state_ == state::open && received.id == message_id::token_passing_pdu &&
             (is_answer || received.type == message_type::publish)) {
    events_->on_message(received);
  }
}

void client_session::on_initiated(const message& response) {
  carrier_->follow_sender();
  if (response.status == message_status::access_restricted && question_->tries > 1) {
    end(lost("the answer to its initiate went missing"));
    return;
  }
  if (const auto objection = objection_in(response, settings_)) {
    end(error{errc::session_refused,
              fmt::format("the HART-IP server at {} {}", settings_.server, *objection)});
    return;
  }
  if (const auto granted = decode<session_terms>(response.body).inactivity; granted.count() != 0) {
    inactivity_ = std::max(granted, shortest_inactivity);
  }
  if (tls_) {
    state_ = state::securing;
    question_.reset();
    timer_->expire_at(clock_.now() + settings_.timeout);
  } else {
    on_open();
  }
}

void client_session::on_open() {
  const bool awaited = std::exchange(confirming_, false) || state_ != state::open;
  if (state_ != state::open) last_sent_ = clock_.now();
  state_ = state::open;
  question_.reset();
  plan_keep_alive();
  if (awaited) events_->on_confirmed();
}

void client_session::on_timer() {
  if (state_ == state::ended) {
    events_->on_ended(error{cause_});
  } else if (state_ == state::securing) {
    end(error{errc::connection_refused, fmt::format("{} did not finish the TLS handshake in time{}",
                                                    settings_.server, may_be_locked)});
  } else if (question_) {
    on_unanswered();
  } else if (lapsed()) {
    end(lost("it was idle for longer than the server allows"));
  } else {
    ask(message_id::keep_alive);
  }
}

void client_session::on_unanswered() {
  const unsigned tries = question_->tries;
  if (settings_.datagrams && tries <= (closing() ? 1 : settings_.retries)) {
    ask_again();
  } else if (state_ == state::initiating) {
    end(error{errc::connection_refused,
              fmt::format("{} did not answer the HART-IP session initiate after {} {}: check the "
                          "address, port and firewall; a server may also ignore a secondary "
                          "master, or a version that it does not want{}",
                          settings_.server, tries, tries == 1 ? "try" : "tries", may_be_locked)});
  } else {
    end(lost("a keep-alive went unanswered"));
  }
}

message client_session::next_request(message_id id, bytes body) {
  return {.version = version_for(settings_),
          .id = id,
          .sequence = ++sequence_,
          .body = std::move(body)};
}

void client_session::ask(message_id id, bytes body) {
  question_ = question{next_request(id, std::move(body))};
  ask_again();
}

void client_session::ask_again() {
  ++question_->tries;
  transmit(question_->sent);
  auto wait = settings_.timeout;
  if (settings_.datagrams) wait = std::min(wait, datagram_resend_pause);
  if (closing()) wait = settings_.datagrams ? wait_for_close / 2 : wait_for_close;
  timer_->expire_at(clock_.now() + wait);
}

void client_session::transmit(const message& sent) {
  last_sent_ = clock_.now();
  if (tls_ && state_ != state::initiating) {
    tls_->send(to_wire(sent));
    flush_tls();
  } else {
    carrier_->send(to_wire(sent));
  }
}

void client_session::flush_tls() {
  if (const bytes output = tls_->take_output(); !output.empty()) carrier_->send(output);
}

void client_session::plan_keep_alive() {
  if (!question_) timer_->expire_at(last_sent_ + inactivity_ / 2);
}

// Only when the scheduler was not run, as between the calls of a blocking client.
bool client_session::lapsed() const {
  return !question_ && clock_.now() - last_sent_ >= inactivity_;
}

error client_session::lost(std::string_view why) const {
  return error{errc::connection_lost,
               fmt::format("the session with {} was lost: {}", settings_.server, why)};
}

}  // namespace hart::detail::ip

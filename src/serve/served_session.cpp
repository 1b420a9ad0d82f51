#include "serve/served_session.hpp"

#include <hart/commands/response_codes.hpp>

namespace hart::detail::ip {
namespace {

constexpr std::uint8_t session_closed = 0;
constexpr std::uint8_t service_unavailable = 2;
constexpr std::uint8_t checksum_error = 0x88;
constexpr std::chrono::seconds resend_window{60};

bool is_resend_of(const message& earlier, const message& asked) {
  return earlier.sequence == asked.sequence && earlier.id == asked.id && earlier.body == asked.body;
}

}  // namespace

served_session::served_session(std::shared_ptr<service> shared, outlet client)
    : shared_{std::move(shared)},
      client_{std::move(client)},
      deadline_{shared_->clock.make_timer([this] { end(); })} {
  deadline_->expire_at(shared_->clock.now() + time_to_initiate);
}

void served_session::end() {
  if (std::exchange(ended_, true)) return;
  const auto self = shared_from_this();
  if (std::exchange(open_, false)) --shared_->open_sessions;
  deadline_->cancel();
  if (abandon_) std::exchange(abandon_, {})();
  std::exchange(client_, {}).close();
}

void served_session::receive(byte_view data) {
  const auto self = shared_from_this();
  try {
    if (client_.datagrams) reader_.take_rest();
    reader_.add(tls_ ? byte_view{tls_->receive(data)} : data);
    if (tls_) transmit(tls_->take_output());
    while (!ended_) {
      auto asked = reader_.next();
      if (!asked) return;
      on_message(std::move(*asked));
    }
  } catch (const error&) {
    if (tls_) transmit(tls_->take_output());
    end();
  }
}

void served_session::on_message(message asked) {
  const auto decline = [&](std::uint8_t reason) {
    send({version_, message_type::nak, asked.id, {}, asked.sequence, {reason}});
  };
  if (asked.type != message_type::request) throw error{errc::malformed_reply};
  // Over UDP this is a resend, or a client that has started again: either way nothing old applies.
  if (open_ && client_.datagrams && asked.id == message_id::initiate) {
    if (!waiting_.empty()) return;
    answered_.clear();
    subscribed_.clear();
    open_ = false;
    --shared_->open_sessions;
  }
  // Only a message inside TLS proves the key, so only that takes a session.
  if (!open_ && tls_ && !take_session()) {
    end();
    return;
  }
  if (!open_) {
    if (asked.id == message_id::initiate) {
      initiate(asked);
    } else {
      decline(session_closed);
      end();
    }
    return;
  }
  const time_point now = shared_->clock.now();
  deadline_->expire_at(now + inactivity_);
  while (!answered_.empty() && now - answered_.front().at > resend_window) answered_.pop_front();
  const auto same = std::ranges::find_if(
      answered_, [&asked](const exchanged& earlier) { return is_resend_of(earlier.asked, asked); });
  if (same != answered_.end()) {
    send(same->response);
  } else if (asked.id == message_id::token_passing_pdu) {
    admit(std::move(asked));
  } else if (asked.id == message_id::initiate) {
    respond(asked, {}, message_status::access_restricted);
  } else if (asked.id == message_id::keep_alive || asked.id == message_id::close) {
    respond(asked);
    if (asked.id == message_id::close) end();
  } else {
    decline(service_unavailable);
  }
}

bool served_session::take_session() {
  open_ = shared_->open_sessions < shared_->options.sessions;
  shared_->open_sessions += open_ ? 1 : 0;
  return open_;
}

void served_session::initiate(const message& asked) {
  const hart::ip::server_options& options = shared_->options;
  version_ = options.key ? 2 : 1;
  std::optional<message_status> refusal;
  if (shared_->open_sessions >= options.sessions) refusal = message_status::all_sessions_in_use;
  if (asked.body.size() < 5) refusal = message_status::too_few_bytes;
  if (!asked.body.empty() && asked.body[0] > 1) refusal = message_status::invalid_master_type;
  if (asked.version != version_)
    refusal =
        options.key ? message_status::access_restricted : message_status::security_not_initialised;
  if (refusal) {
    respond(asked, {}, *refusal);
    end();
    return;
  }
  const auto wanted = decode<session_terms>(asked.body);
  inactivity_ =
      std::min(std::max<std::chrono::milliseconds>(wanted.inactivity, std::chrono::seconds{1}),
               options.longest_idle);
  if (!options.key) take_session();
  respond(asked, encode(session_terms{wanted.primary, inactivity_}),
          inactivity_ == wanted.inactivity ? message_status::success
                                           : message_status::inactivity_time_changed);
  if (!options.key) {
    if (!ended_) deadline_->expire_at(shared_->clock.now() + inactivity_);
    return;
  }
  // Until the first message inside TLS, the time to initiate still runs.
  tls_ = std::make_unique<tls_session>(tls_session::side::server, *options.key);
  if (const bytes early = reader_.take_rest(); !early.empty()) receive(early);
}

void served_session::admit(message asked) {
  const frame_candidate heard = inspect_frame(asked.body);
  const auto frame = heard.claimed();
  if (!frame || frame->type() != frame_type::request) {
    respond(asked, {}, message_status::too_few_bytes);
  } else if (heard.fault != frame_fault::none) {
    respond(asked, reply_to(*frame, {.response_code = checksum_error}));
  } else if (client_.datagrams && std::ranges::any_of(waiting_, [&asked](const message& earlier) {
               return is_resend_of(earlier, asked);
             })) {
    return;
  } else if (waiting_.size() > shared_->options.queue_length) {
    respond(asked, reply_to(*frame, {.response_code = response_code::busy}));
  } else {
    waiting_.push_back(std::move(asked));
    if (waiting_.size() == 1) start_next();
  }
}

void served_session::start_next() {
  if (waiting_.empty() || ended_) return;
  const std::size_t before = waiting_.size();
  canceller running = spawn(shared_->front.answer(waiting_.front().body, subscribed_),
                            [self = shared_from_this()](result<bytes> frame) {
                              const message asked = std::move(self->waiting_.front());
                              self->waiting_.pop_front();
                              if (frame) self->respond(asked, std::move(*frame));
                              self->start_next();
                            });
  // Otherwise it has been answered already, and another may be under way.
  if (waiting_.size() == before && !ended_) abandon_ = std::move(running);
}

void served_session::publish(const address& source, const bytes& frame) {
  const auto* id = std::get_if<unique_id>(&source);
  const auto flags =
      subscribed_.find(id != nullptr && subscribed_.contains(id->bits) ? id->bits : 0);
  if (flags == subscribed_.end() || flags->second == 0) return;
  send({version_, message_type::publish, message_id::token_passing_pdu, {}, ++publishes_, frame});
}

void served_session::respond(const message& asked, bytes body, message_status status) {
  const message response{version_, message_type::response, asked.id,
                         status,   asked.sequence,         std::move(body)};
  if (client_.datagrams && asked.id == message_id::token_passing_pdu)
    answered_.push_back({asked, response, shared_->clock.now()});
  send(response);
}

void served_session::send(const message& sent) {
  if (ended_) return;
  if (tls_) tls_->send(to_wire(sent));
  transmit(tls_ ? tls_->take_output() : to_wire(sent));
}

void served_session::transmit(byte_view wire) {
  if (!ended_ && !wire.empty() && client_.send(wire) > most_unsent_bytes) end();
}

}  // namespace hart::detail::ip

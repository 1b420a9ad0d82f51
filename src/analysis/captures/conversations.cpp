#include "analysis/captures/conversations.hpp"

namespace hart::analysis {
namespace {

constexpr std::size_t most_conversations = 4096;
constexpr std::size_t most_early_bytes = 65536;

bool is_initiate(byte_view data) {
  return data.size() == 13 && (data[0] == 1 || data[0] == 2) && data[1] == 0 && data[2] == 0 &&
         data[6] == 0 && data[7] == 13;
}

bool looks_like_a_header(byte_view data) {
  return data.size() >= detail::ip::header_size && (data[0] == 1 || data[0] == 2) &&
         data[1] <= 15 && data[2] <= 5;
}

// A record of TLS or DTLS begins with 20 to 23, which is no version of HART-IP.
bool is_encrypted(byte_view data) { return !data.empty() && data[0] >= 20 && data[0] <= 23; }

}  // namespace

// A server may answer from another port, so a session is known by its client's.
bool conversations::is_hart_ip(const segment& next) {
  if (is_initiate(next.payload)) {
    if (sessions_.size() == most_conversations) sessions_.erase(sessions_.begin());
    sessions_.emplace(next.source, next.destination.host);
  }
  return next.source.port == detail::ip::usual_port ||
         next.destination.port == detail::ip::usual_port ||
         sessions_.contains({next.source, next.destination.host}) ||
         sessions_.contains({next.destination, next.source.host});
}

void conversations::add(const segment& next) {
  if (!is_hart_ip(next)) return;
  const route way{next.source, next.destination, next.is_tcp};
  if (next.is_tcp) {
    add_to_stream(way, next);
    return;
  }
  stream datagram;
  read(way, datagram, next.payload);
  if (!datagram.ended && !datagram.reader.take_rest().empty())
    on_trouble(way, "the datagram ends inside a message", true);
}

void conversations::add_to_stream(const route& way, const segment& next) {
  if (next.opens) streams_.erase(way);
  if (!next.opens && next.payload.empty()) return;
  if (streams_.size() == most_conversations && !streams_.contains(way)) finish();
  const std::uint32_t sequence = next.sequence + (next.opens ? 1U : 0U);
  stream& flow =
      streams_.try_emplace(way, stream{.first_sequence = sequence, .seeking = !next.opens})
          .first->second;
  if (flow.ended || next.payload.empty()) return;

  // Sequence numbers wrap, so only the distance from the expected one means anything.
  const auto expected = static_cast<std::uint32_t>(flow.first_sequence + flow.position);
  bytes& held = flow.early[flow.position + static_cast<std::int32_t>(sequence - expected)];
  if (held.size() < next.payload.size()) {
    flow.early_bytes += next.payload.size() - held.size();
    held.assign(next.payload.begin(), next.payload.end());
  }
  read_in_order(way, flow);
  while (flow.early_bytes > most_early_bytes) skip_gap(way, flow);
}

void conversations::read_in_order(const route& way, stream& flow) {
  while (!flow.early.empty() && flow.early.begin()->first <= flow.position) {
    const auto piece = flow.early.extract(flow.early.begin());
    flow.early_bytes -= piece.mapped().size();
    const std::int64_t seen = flow.position - piece.key();
    if (seen >= std::ssize(piece.mapped())) continue;
    flow.position = piece.key() + std::ssize(piece.mapped());
    read(way, flow, byte_view{piece.mapped()}.subspan(static_cast<std::size_t>(seen)));
  }
}

void conversations::skip_gap(const route& way, stream& flow) {
  if (!flow.ended)
    on_trouble(way,
               fmt::format("the capture lacks {} bytes", flow.early.begin()->first - flow.position),
               true);
  flow.position = flow.early.begin()->first;
  flow.reader.take_rest();
  flow.seeking = true;
  read_in_order(way, flow);
}

void conversations::read(const route& way, stream& flow, byte_view data) {
  if (flow.ended) return;
  // A segment nearly always begins with a message, unless it is a probe or the rest of one.
  if (flow.seeking && !is_encrypted(data) && !looks_like_a_header(data)) return;
  flow.seeking = false;
  if (std::exchange(flow.may_turn_secret, false) && is_encrypted(data)) {
    flow.ended = true;
    on_trouble(way, "the rest is encrypted", false);
    return;
  }
  flow.reader.add(data);
  for (;;) {
    std::optional<detail::ip::message> found;
    try {
      found = flow.reader.next();
      if (found && (found->version == 0 || found->version > 2))
        throw error{errc::malformed_reply, "this is no HART-IP message"};
    } catch (const error& fault) {
      flow.ended = true;
      on_trouble(way, fault.what(), true);
      return;
    }
    if (!found) return;
    on_message(way, *found);
    if (found->version == 2 && found->id == detail::ip::message_id::initiate) {
      flow.may_turn_secret = true;
      if (const bytes rest = flow.reader.take_rest(); !rest.empty()) read(way, flow, rest);
      return;
    }
  }
}

void conversations::finish() {
  for (auto& [way, flow] : streams_) {
    while (!flow.early.empty()) skip_gap(way, flow);
    if (!flow.ended && !flow.reader.take_rest().empty())
      on_trouble(way, "the capture ends inside a message", true);
  }
  streams_.clear();
}

}  // namespace hart::analysis

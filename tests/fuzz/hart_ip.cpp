#include <hart/client.hpp>
#include <hart/devices.hpp>
#include <hart/frame/encoder.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/sim/links.hpp>

#include "fuzz/target.hpp"
#include "ip/client_channel.hpp"
#include "serve/hub.hpp"

namespace hart::fuzz {
namespace {

using namespace std::chrono_literals;
namespace net = detail::ip;

// Each message that the client sends draws steps, until one has its top bit set. A step is a byte
// and a piece: raw bytes, a body under a good header, or a good reply with the piece as its data.
class scripted_carrier final : public net::carrier {
 public:
  scripted_carrier(scheduler& clock, choices& script, listener& events)
      : clock_{clock},
        script_{script},
        events_{events},
        connected_{clock.make_timer([&events] { events.on_connected(); })},
        next_{clock.make_timer([this] { play(); })} {
    connected_->expire_at(clock.now());
  }

  void send(byte_view data) override {
    net::message_reader reader{0xFFFF};
    reader.add(data);
    asked_ = reader.next().value_or(net::message{});
    next_->expire_at(clock_.now() + 1ms);
  }

 private:
  void play() {
    if (script_.empty()) return;
    const unsigned step = script_.byte();
    if (step < 0x80) next_->expire_at(clock_.now() + (step < 0x40 ? 1ms : 11s));
    if (step % 8 == 7) {
      events_.on_closed(error{errc::connection_lost});
    } else if (step % 8 > 4) {
      events_.on_received(script_.piece());
    } else {
      events_.on_received(net::to_wire(response(step % 8)));
    }
  }

  net::message response(unsigned kind) {
    net::message made = asked_;
    made.type = kind == 4 ? net::message_type::publish : net::message_type::response;
    if (kind == 3) made.status = net::message_status{script_.byte()};
    choices body{script_.piece()};
    const auto frame = inspect_frame(asked_.body).frame();
    if (frame && kind < 2) {
      const reply answer{frame->command(), body.byte(), body.byte(), copy_of(body.take(200))};
      made.body = encode_reply({frame->address(), frame->master()}, answer);
    } else {
      made.body = copy_of(body.rest());
    }
    return made;
  }

  scheduler& clock_;
  choices& script_;
  listener& events_;
  std::unique_ptr<timer> connected_;
  std::unique_ptr<timer> next_;
  net::message asked_;
};

void fuzz_ip_client(byte_view input) {
  choices script{input};
  const unsigned use = script.byte();
  virtual_clock clock;
  master_options options;
  options.internal_schemes["script"] = [&](scheduler&, link_string&) {
    return net::make_client_channel(clock, {"server", (use & 1U) != 0}, [&](auto& events) {
      return std::make_unique<scripted_carrier>(clock, script, events);
    });
  };
  client master{clock, "script:server", options};
  if ((use & 2U) != 0) {
    master.listen([](const address&, const reply&) { return true; }, 1min);
  } else if ((use & 4U) != 0) {
    master.identify(polling_address{0}).transact({43});
  } else {
    master.scan();
  }
}

std::vector<bytes> ip_client_seeds() {
  const bytes opening = from_hex("80") + piece_of("01 0000EA60") + from_hex("80") +
                        piece_of("0010 FEF9FD000702324E0095266F000300010100F900F941");
  const bytes done = from_hex("80") + piece_of("0000");
  return {from_hex("00") + opening + done, from_hex("03") + opening + done + done,
          from_hex("04") + opening + from_hex("80 00") + done};
}

// A step is a byte, and a piece: raw bytes, a body, or a command's data.
bytes client_bytes(unsigned step, choices& script, std::uint16_t sequence) {
  const byte_view piece = script.piece();
  if (step % 4 == 0) return copy_of(piece);
  net::message sent{.id = net::message_id::token_passing_pdu, .sequence = sequence};
  choices parts{piece};
  if (step % 4 == 1) {
    sent.id = net::message_id{parts.byte()};
    sent.body = copy_of(parts.rest());
    return net::to_wire(sent);
  }
  static const unique_id served = sim::make_instrument("xgardiq")->long_address();
  const address to = step % 4 == 2 ? address{polling_address{0}} : address{served};
  const unsigned number = parts.byte() + ((step & 4U) != 0 ? 512U : 0U);
  sent.body = encode_request({to}, {static_cast<std::uint16_t>(number), copy_of(parts.take(200))});
  return net::to_wire(sent);
}

void fuzz_ip_server(byte_view input) {
  choices script{input};
  const unsigned use = script.byte();
  virtual_clock clock;
  const ip::server_options options{.allow_writes = (use & 2U) != 0, .last_address = {0}};
  std::optional<net::hub> server;
  server.emplace(clock, "sim:xgardiq", sim::options(), options, 1);
  const auto check = [](byte_view sent) {
    require(sent.size() >= net::header_size && sent[6] * 256U + sent[7] == sent.size(),
            "what the server sends has a true length");
    return std::size_t{0};
  };
  const auto session = server->accept({check, [] {}, (use & 1U) != 0});
  for (std::uint16_t sequence = 1; !script.empty() && sequence < 40; ++sequence) {
    const unsigned step = script.byte();
    if (const auto open = session.lock()) open->receive(client_bytes(step, script, sequence));
    if (step < 0x80) clock.advance(step < 0x70 ? 1ms : 61s);
  }
  server.reset();
  clock.advance(1min);
  require(clock.idle(), "nothing outlives the server");
}

std::vector<bytes> ip_server_seeds() {
  const bytes opening =
      from_hex("01") + piece_of("00 01 0000EA60") + from_hex("02") + piece_of("00");
  return {from_hex("00") + opening + from_hex("02") + piece_of("54 0001") + from_hex("03") +
              piece_of("03"),
          from_hex("03") + opening + from_hex("06") + piece_of("15 0000000000 800F") +
              from_hex("02") + piece_of("4D 00 00 05 02 80 00 00")};
}

}  // namespace

target ip_client_target() { return {"ip_client", fuzz_ip_client, ip_client_seeds}; }
target ip_server_target() { return {"ip_server", fuzz_ip_server, ip_server_seeds}; }

}  // namespace hart::fuzz

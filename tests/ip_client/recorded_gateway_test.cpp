#include <hart/client.hpp>
#include <hart/model/bytes.hpp>
#include <hart/transport/event_loop.hpp>

#include "links/hart/channels.hpp"
#include "transport/sockets.hpp"

#include <boost/endian/conversion.hpp>
#include <gtest/gtest.h>

#include <deque>
#include <fstream>

namespace hart::test {
namespace {

enum class ip_protocol : std::uint8_t { tcp = 6, udp = 17 };

// The payloads to and from the gateway's ports, in a little-endian pcapng of IPv4 on Ethernet.
std::deque<bytes> payloads_in(const bytes& capture, ip_protocol wanted) {
  using namespace boost::endian;
  std::deque<bytes> found;
  for (std::size_t at = 0; at < capture.size(); at += load_little_u32(&capture[at + 4])) {
    constexpr std::uint32_t packet_block = 6;
    if (load_little_u32(&capture[at]) != packet_block) continue;
    const std::uint8_t* packet = &capture[at + 28 + 14];
    if (load_big_u16(packet - 2) != 0x0800 || ip_protocol{packet[9]} != wanted) continue;
    const std::uint8_t* segment = packet + std::ptrdiff_t{packet[0] & 15} * 4;
    const bytes payload(segment + (wanted == ip_protocol::udp ? 8 : segment[12] / 16 * 4),
                        packet + load_big_u16(packet + 2));
    const bool is_gateway =
        load_big_u16(segment) / 2 == 2547 || load_big_u16(segment + 2) / 2 == 2547;
    if (is_gateway && payload.size() >= 8) found.push_back(payload);
  }
  return found;
}

// Plays the gateway of 2012 on real sockets, with the client's sequence numbers.
class RecordedGateway : public testing::TestWithParam<ip_protocol>,
                        public detail::stream_socket::listener {
 protected:
  void on_received(byte_view received) override { connection->send(answer(received)); }
  void on_closed(const error& /*cause*/) override {}

  bytes answer(byte_view received) {
    const bytes expected = script.at(0);
    bytes response = script.at(1);
    script.erase(script.begin(), script.begin() + 2);
    EXPECT_EQ(to_hex(received.first(4)), to_hex(byte_view{expected}.first(4)));
    if (received[2] != 0) {
      EXPECT_EQ(to_hex(received.subspan(6)), to_hex(byte_view{expected}.subspan(6)));
    } else {
      // Grants 2 s, so that the recorded keep-alive falls due.
      boost::endian::store_big_u32(&response[9], 2000);
    }
    std::ranges::copy(received.subspan(4, 2), response.begin() + 4);
    return response;
  }

  std::string serve() {
    const detail::endpoint any_port{"127.0.0.1"};
    if (GetParam() == ip_protocol::tcp) {
      first_port = detail::listen(*loop, any_port, [this](auto accepted) {
        connection = std::move(accepted);
        connection->start(*this);
      });
      return "hartip://" + to_string(first_port->local());
    }
    const auto from_session_port = [this](bool is_first) {
      return [this, is_first](const detail::endpoint& sender, byte_view received) {
        EXPECT_EQ(is_first, received[2] == 0) << "only the initiate goes to the first port";
        session_port->send(sender, answer(received));
      };
    };
    first_port = detail::bind_datagrams(*loop, any_port, from_session_port(true));
    session_port = detail::bind_datagrams(*loop, any_port, from_session_port(false));
    return "hartip+udp://" + to_string(first_port->local());
  }

  std::shared_ptr<event_loop> loop = make_event_loop();
  std::deque<bytes> script;
  std::unique_ptr<detail::bound_socket> first_port;
  std::unique_ptr<detail::datagram_socket> session_port;
  std::shared_ptr<detail::stream_socket> connection;
};

TEST_P(RecordedGateway, IsTalkedThroughFromInitiateToCloseH27) {
  std::ifstream file{HART_SHARED_DIR "/field-data/captures/hart-ip.pcap", std::ios::binary};
  if (!file) GTEST_SKIP() << "the shared captures are absent";
  script = payloads_in(bytes(std::istreambuf_iterator<char>{file}, {}), GetParam());
  if (GetParam() == ip_protocol::udp) script.resize(24);  // Its last answer was captured twice.
  ASSERT_EQ(script.size(), 24U);

  // The recorded host left the master bit clear.
  detail::engine link{loop, serve() + "?master=secondary", {}, detail::make_channel};
  detail::blocking_runner runner{loop};
  for (const std::uint16_t command : std::array<std::uint16_t, 9>{0, 1, 2, 3, 9, 12, 13, 20, 48}) {
    detail::exchange next{
        .destination = unique_id{0x264E0000D2},
        .request = {command, from_hex(command == 9 ? "00010203" : ""), effect::read}};
    if (command == 0 && GetParam() == ip_protocol::tcp) next.destination = polling_address{0};
    const reply received = runner.run(link.transact(next)).value();
    EXPECT_EQ(received.device_status, 0xD0);
    if (command == 20) {
      EXPECT_TRUE(to_hex(received.data).starts_with("7769686172746777"));  // wihartgw
    }
  }
  runner.run_while([this] { return script.size() > 2; });
  link.close();
  runner.run_while([&link] { return link.closing(); });
  EXPECT_TRUE(script.empty());
  EXPECT_EQ(link.counters(), (link_counters{.requests_sent = 9, .replies = 9}));
}

TEST_P(RecordedGateway, ThatDroppedAnIdleCallerGetsItsActionInANewSession) {
  const auto expect = [this](std::initializer_list<std::string_view> messages) {
    for (const std::string_view hex : messages) script.push_back(from_hex(hex));
  };
  const auto expect_session_with_zeroing = [&expect] {
    expect({"010000000001000D010000EA60", "010100000001000D010000EA60",
            "010003000002001182BE0105F04D2B00AE", "010103000002001386BE0105F04D2B020044EC"});
  };
  detail::engine link{loop, serve(), {}, detail::make_channel};
  detail::blocking_runner runner{loop};
  const detail::exchange zero{.destination = unique_id{0x3E0105F04D}, .request = {.command = 43}};
  expect_session_with_zeroing();
  ASSERT_TRUE(runner.run(link.transact(zero)));

  // Nothing runs between two blocking calls, so the client has not heard of this.
  connection.reset();
  if (GetParam() == ip_protocol::udp) {
    expect({"0100020000030008", "010F02000003000900", "0100010000040008", "0101010000040008"});
  }
  expect_session_with_zeroing();
  EXPECT_TRUE(runner.run(link.transact(zero)));
  EXPECT_TRUE(script.empty());
}

INSTANTIATE_TEST_SUITE_P(Both, RecordedGateway,
                         testing::Values(ip_protocol::tcp, ip_protocol::udp));

}  // namespace
}  // namespace hart::test

#include <hart/devices/xgardiq.hpp>
#include <hart/sim/generic_device.hpp>

#include "ip/client_channel.hpp"
#include "serve/hub.hpp"
#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;
namespace net = detail::ip;

// A server in front of a simulated loop, with connections in memory, on the virtual clock.
struct served_loop {
  // A connection that is cut in place of the request, or of the reply, with the number `cut_at`.
  class wire_to_hub final : public net::carrier {
   public:
    wire_to_hub(served_loop& owner, listener& events)
        : owner_{owner}, events_{std::make_shared<listener*>(&events)} {
      const auto send = [&owner, client = std::weak_ptr{events_},
                         session = session_](byte_view data) {
        if (owner.cuts_reply && owner.is_cut(data)) {
          owner.clock.post([session] { end(*session); });
        } else {
          tell(owner, client,
               [copy = bytes{data.begin(), data.end()}](listener& to) { to.on_received(copy); });
        }
        return std::size_t{0};
      };
      *session_ = owner.hub->accept(
          {send, [&owner, client = std::weak_ptr{events_}] {
             tell(owner, client, [](listener& to) { to.on_closed(error{errc::connection_lost}); });
           }});
      tell(owner, events_, [](listener& to) { to.on_connected(); });
    }
    ~wire_to_hub() override { end(*session_); }

    void send(byte_view data) override {
      const bool cut = !owner_.cuts_reply && owner_.is_cut(data);
      owner_.clock.post([cut, session = session_, copy = bytes{data.begin(), data.end()}] {
        if (const auto open = session->lock(); open && !cut) open->receive(copy);
        if (cut) end(*session);
      });
    }

   private:
    static void end(const std::weak_ptr<net::served_session>& session) {
      if (const auto open = session.lock()) open->end();
    }
    static void tell(served_loop& owner, const std::weak_ptr<listener*>& client,
                     const std::function<void(listener&)>& news) {
      owner.clock.post([client, news] {
        if (const auto events = client.lock()) news(**events);
      });
    }

    served_loop& owner_;
    std::shared_ptr<listener*> events_;
    std::shared_ptr<std::weak_ptr<net::served_session>> session_ =
        std::make_shared<std::weak_ptr<net::served_session>>();
  };

  // A client that speaks in hex.
  struct raw_client {
    raw_client(served_loop& server, bool datagrams = false) {
      const auto keep = [this](byte_view data) {
        heard.push_back(to_hex(data));
        return unsent;
      };
      session = server.hub->accept({keep, [this] { closed = true; }, datagrams}).lock();
    }
    raw_client(const raw_client&) = delete;
    raw_client& operator=(const raw_client&) = delete;
    ~raw_client() { session->end(); }

    raw_client& send(std::string_view hex) {
      session->receive(from_hex(hex));
      return *this;
    }
    raw_client& initiate() { return send("01 00 00 00 00 01 00 0D 01 00 00 EA 60"); }

    std::shared_ptr<net::served_session> session;
    std::vector<std::string> heard;
    std::size_t unsent = 0;
    bool closed = false;
  };

  explicit served_loop(ip::server_options options = {},
                       std::string_view instrument = "xgardiq+technician")
      : served{
            dynamic_cast<sim::generic_device&>(wire.add(sim::make_instrument(instrument, {1})))} {
    master_options link{.plugins = all_plugins()};
    link.schemes["wire"] =
        stream_opener{[this](scheduler&, link_string&) { return wire.make_port(); }};
    options.last_address = {2};
    hub.emplace(clock, "wire:loop", link, options, 1);
    clock.advance(10s);
  }
  served_loop(const served_loop&) = delete;
  served_loop& operator=(const served_loop&) = delete;
  ~served_loop() {
    hub.reset();
    clock.advance(10s);
    EXPECT_TRUE(clock.idle());
  }

  client connect() {
    master_options options{.plugins = all_plugins()};
    options.internal_schemes["net"] = [this](scheduler&, link_string&) {
      return net::make_client_channel(clock, {"server"}, [this](net::carrier::listener& events) {
        return std::make_unique<wire_to_hub>(*this, events);
      });
    };
    return client{clock, "net:server", options};
  }

  bool is_cut(byte_view message) { return message[2] == 3 && frames++ == cut_at; }

  long carried_out(unsigned command) const {
    return std::ranges::count(served.carried_out(), command, &request::command);
  }

  virtual_clock clock;
  sim::loop wire{clock};
  sim::generic_device& served;
  std::optional<net::hub> hub;
  unsigned frames = 0;
  std::optional<unsigned> cut_at;
  bool cuts_reply = false;
};

constexpr const char* reset_at_1 = "01 00 03 00 00 07 00 11 82 BD 01 00 00 02 2A 00 16";

TEST(Serve, ListsItsDevicesAndReachesEachInEveryWay) {
  served_loop server;
  client remote = server.connect();
  const auto found = remote.scan();
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[1].device, "xgardiq");
  const auto& set_up = server.served.settings();
  for (const device_selector& selector :
       std::to_array<device_selector>({server.served.long_address(), tag{set_up.tag},
                                       long_tag{set_up.long_tag}, polling_address{1}})) {
    EXPECT_EQ(remote.identify(selector).read().front().name, "gas");
  }
  EXPECT_TRUE(is_error(remote.try_identify(tag{"NOBODY"}).error(), errc::no_reply, "that tag"));
}

TEST(Serve, PassesOnOnlyReadsByDefault) {
  served_loop server;
  client remote = server.connect();
  for (const device& target :
       {remote.identify(server.served.long_address()), remote.identify(polling_address{1})}) {
    EXPECT_EQ(target.try_execute(write_message{"X"}).error().response_code(), 16);
    EXPECT_EQ(target.transact({600, {}, effect::read}).response_code, 16);
    EXPECT_TRUE(target.try_execute(xgardiq::read_lock{}).has_value());
  }
  EXPECT_EQ(server.carried_out(17), 0);
}

TEST(Serve, ACalibrationCutAtAnyStepRepeatsNoActionAndLeavesNoInhibitUnsaid) {
  const auto trial = [](std::optional<unsigned> step, bool cuts_reply) {
    SCOPED_TRACE(fmt::format("cut at {} {}", cuts_reply ? "reply" : "request", step.value_or(0)));
    served_loop server{{.allow_writes = true}};
    client remote = server.connect();
    const device detector = remote.identify(server.served.long_address());
    server.frames = 0;
    server.cut_at = step;
    server.cuts_reply = cuts_reply;
    attendant nobody;
    const auto outcome = detector.try_perform(xgardiq::calibrate{50}, nobody);
    const unsigned steps = server.frames;
    server.cut_at.reset();
    EXPECT_TRUE(step || outcome) << outcome.error().what();
    std::set<std::pair<unsigned, bytes>> actions;
    for (const request& each : server.served.carried_out()) {
      if (detector.plugin().find(each.command)->effect_of(each.data) != effect::action) continue;
      EXPECT_TRUE(actions.emplace(each.command, each.data).second) << each.command << " ran twice";
    }
    EXPECT_TRUE(!outcome || !actions.empty());
    const bool inhibited = to_string(detector.status()).find("inhibit") != std::string::npos;
    EXPECT_TRUE(!inhibited || is_error(outcome.error(), outcome.error().code(), "inhibit"))
        << outcome.error().what();
    return steps;
  };
  const unsigned steps = trial(std::nullopt, false);
  for (unsigned step = 0; step < steps && !HasFailure(); ++step) {
    trial(step, false);
    trial(step, true);
  }
}

TEST(Serve, AnActionWhoseReplyIsLostOnTheLoopHasAnUnknownOutcome) {
  served_loop server{{.allow_writes = true}};
  client remote = server.connect();
  const device target = remote.identify(server.served.long_address());
  server.wire.inject({sim::fault_kind::lost_reply});
  EXPECT_TRUE(is_error(target.try_execute(reset_device{}).error(), errc::outcome_unknown));
  EXPECT_EQ(server.carried_out(42), 1);
}

TEST(Serve, AResentDatagramIsAnsweredButNotRunAgain) {
  served_loop server{{.allow_writes = true}, "generic-5"};
  served_loop::raw_client udp{server, true};
  udp.initiate().send(reset_at_1).send(reset_at_1);
  server.clock.advance(10s);
  udp.send(reset_at_1);
  server.clock.advance(10s);
  ASSERT_EQ(udp.heard.size(), 3U);
  EXPECT_EQ(udp.heard[1], udp.heard[2]);
  EXPECT_EQ(server.carried_out(42), 1);

  udp.initiate().send(reset_at_1);
  server.clock.advance(10s);
  EXPECT_EQ(server.carried_out(42), 2) << "a new session was given an old answer";
}

TEST(Serve, TakesClientsInTurnAndAnswersBusyBeyondTheQueue) {
  served_loop server;
  served_loop::raw_client greedy{server};
  served_loop::raw_client modest{server};
  greedy.initiate();
  for (int count = 0; count < 10; ++count) greedy.send("01 00 03 00 00 02 00 0D 02 81 00 00 83");
  EXPECT_EQ(greedy.heard.back(), "010103000002000F068100022000A5");
  modest.initiate().send("01 00 03 00 00 02 00 0D 02 81 00 00 83");
  while (modest.heard.size() < 2 && server.clock.run_one()) {
  }
  EXPECT_EQ(greedy.heard.size(), 3U);
}

TEST(Serve, EnforcesItsLimitsOnOneSessionAlone) {
  served_loop server{{.sessions = 4, .longest_idle = 30s}};
  served_loop::raw_client garbled{server};
  served_loop::raw_client stalled{server};
  served_loop::raw_client idle{server};
  served_loop::raw_client lively{server};
  served_loop::raw_client mute{server};
  for (auto* each : {&garbled, &stalled, &idle, &lively}) each->initiate();
  EXPECT_EQ(lively.heard.back(), "010100080001000D0100007530");
  EXPECT_EQ(served_loop::raw_client{server}.initiate().heard.back(), "0101000F00010008");

  EXPECT_TRUE(garbled.send("01 00 03 00 00 02 04 13").closed);
  stalled.unsent = 65537;
  EXPECT_TRUE(stalled.send("01 00 02 00 00 02 00 08").closed);
  server.clock.advance(5s);
  EXPECT_TRUE(mute.closed);
  server.clock.advance(25s - 1ms);
  EXPECT_EQ(lively.send("01 00 02 00 00 02 00 08").heard.back(), "0101020000020008");
  EXPECT_FALSE(idle.closed);
  server.clock.advance(1ms);
  EXPECT_TRUE(idle.closed);
  EXPECT_FALSE(lively.closed);
}

TEST(Serve, WithAKeyServesNothingInClear) {
  served_loop server{{.key = ip::shared_key{"plant", bytes(16, 1)}, .allow_writes = true},
                     "generic-5"};
  EXPECT_EQ(served_loop::raw_client{server}.initiate().heard.back(), "0201001000010008");
  served_loop::raw_client early{server};
  EXPECT_TRUE(
      early.send(std::string{"02 00 00 00 00 01 00 0D 01 00 00 EA 60"} + reset_at_1).closed);
  server.clock.advance(10s);
  EXPECT_EQ(server.carried_out(42), 0);
}

TEST(Serve, AClientWithoutTheKeyTakesNoSession) {
  served_loop server{{.key = ip::shared_key{"plant", bytes(16, 1)}, .sessions = 1}};
  served_loop::raw_client first{server};
  served_loop::raw_client second{server};
  for (auto* each : {&first, &second})
    EXPECT_EQ(each->send("02 00 00 00 00 01 00 0D 01 00 00 EA 60").heard.back(),
              "020100000001000D010000EA60");
}

TEST(Serve, ABusyDeviceHoldsUpNoOther) {
  served_loop server;
  server.wire.add(sim::make_instrument("generic", {2}));
  server.wire.inject(
      {.kind = sim::fault_kind::busy, .times = 20, .when = [](const frame_view& asked) {
         return asked.address() == address{polling_address{1}};
       }});
  served_loop::raw_client first{server};
  served_loop::raw_client second{server};
  first.initiate().send("01 00 03 00 00 02 00 0D 02 81 00 00 83");
  second.initiate().send("01 00 03 00 00 02 00 0D 02 82 00 00 80");
  server.clock.advance(2s);
  EXPECT_EQ(std::pair(first.heard.size(), second.heard.size()),
            std::pair(std::size_t{1}, std::size_t{2}));
  server.clock.advance(15s);
  EXPECT_EQ(first.heard.size(), 2U);
}

TEST(Serve, AnActionThatDrawsStatus84IsSentOnceAndLeftInDoubt) {
  struct complaining : sim::generic_device {
    std::optional<reply> answer(const sim::received_request& asked, time_point now) override {
      if (asked.command != 42) return generic_device::answer(asked, now);
      ++resets;
      return reply{42, 0x84};
    }
    int resets = 0;
  };
  served_loop server{{.allow_writes = true}};
  auto& odd = server.wire.add<complaining>();
  odd.set_poll_address({2});
  client remote = server.connect();
  const auto outcome = remote.identify(polling_address{2}).try_transact({42, {}, effect::action});
  EXPECT_TRUE(is_error(outcome.error(), errc::outcome_unknown));
  EXPECT_EQ(odd.resets, 1);
}

TEST(Serve, PublishesBurstsToSubscribersAlone) {
  served_loop server{{.allow_writes = true}, "generic"};
  served_loop::raw_client other{server};
  other.initiate();
  client remote = server.connect();
  remote.identify(polling_address{1}).execute(write_burst_mode{burst_control::on});
  int bursts = 0;
  remote.listen(
      [&](const address& source, const reply&) {
        return source == address{server.served.long_address()} && ++bursts < 3;
      },
      30s);
  EXPECT_EQ(bursts, 3);
  EXPECT_EQ(other.heard.size(), 1U);
  remote.identify(polling_address{1}).execute(write_burst_mode{burst_control::off});
}

}  // namespace
}  // namespace hart::test

#include <hart/devices.hpp>

#include "audio/simulated_card.hpp"
#include "support/errors.hpp"

#include <gtest/gtest.h>

#include <cerrno>

namespace hart {
namespace {

using namespace std::chrono_literals;
using test::card_bench;
using test::fails;
using test::is_error;

// Lets time pass with nothing run, as for a program that is held up.
class stalling_clock final : public event_loop {
 public:
  [[nodiscard]] time_point now() const override { return inner.now() + lost; }
  void post(std::function<void()> work) override { inner.post(std::move(work)); }
  bool run_one() override { return inner.run_one(); }
  std::unique_ptr<timer> make_timer(std::function<void()> on_expiry) override {
    return std::make_unique<shifted_timer>(inner.make_timer(std::move(on_expiry)), lost);
  }

  virtual_clock inner;
  duration lost{};

 private:
  struct shifted_timer final : timer {
    shifted_timer(std::unique_ptr<timer> made, const duration& by)
        : real{std::move(made)}, shift{by} {}
    void expire_at(time_point moment) override { real->expire_at(moment - shift); }
    void cancel() override { real->cancel(); }

    std::unique_ptr<timer> real;
    const duration& shift;
  };
};

class AudioLink : public testing::Test {
 protected:
  std::unique_ptr<byte_stream> make_stream(link_string& link) {
    auto settings = detail::read_audio_options(link);
    settings.card.rate = bench.rate;
    return detail::make_audio_stream(clock, std::make_unique<test::simulated_card>(clock, bench),
                                     settings);
  }

  client connect(std::string_view options = "") {
    master_options given{.plugins = all_plugins()};
    given.schemes["card"] =
        stream_opener{[this](scheduler&, link_string& link) { return make_stream(link); }};
    const auto link =
        fmt::format("card:0?latency={}{}", detail::usual_audio_latency.count(), options);
    return client{clock, link, std::move(given)};
  }

  void open_stream() {
    link_string link{"audio:0"};
    line = make_stream(link);
    line->open(events);
  }

  void advance(duration span) { clock.inner.advance(span); }

  // Command 0 to polling address 0: 91.7 ms of characters.
  const bytes identify{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x02, 0x80, 0x00, 0x00, 0x82};
  stalling_clock clock;
  card_bench bench;
  test::recorder events;
  std::unique_ptr<byte_stream> line;
};

class AnyCard : public AudioLink, public testing::WithParamInterface<card_bench> {};

TEST_P(AnyCard, AClientReadsAnXgardIqWithNoResend) {
  bench = GetParam();
  client host = connect();
  const device detector = host.identify(polling_address{0});
  std::map<std::string, std::string> values;
  for (const reading& one : detector.read()) values[one.name] = fmt::format("{}", one);
  EXPECT_NE(values["sensor_temperature"].find("21.5"), std::string::npos);
  EXPECT_NE(values["supply_voltage"].find("24 V"), std::string::npos);
  EXPECT_EQ(host.counters().retries, 0U);
  EXPECT_EQ(host.counters().echoes, bench.echo > 0 ? host.counters().requests_sent : 0U);
}

INSTANTIATE_TEST_SUITE_P(Cards, AnyCard,
                         testing::Values(card_bench{},
                                         card_bench{.rate = 44100,
                                                    .reported_delay = 20ms,
                                                    .hidden_delay = 20ms,
                                                    .noise = 0.05F,
                                                    .buffer = 40ms},
                                         card_bench{.reported_delay = 500ms,
                                                    .hidden_delay = 300ms,
                                                    .echo = 0,
                                                    .noise = 0.02F}));

TEST_F(AudioLink, ListeningPlaysNothing) {
  bench.noise = 0.1F;
  connect().listen([](const auto&...) { return true; }, 2s);
  EXPECT_GT(bench.samples_read, 15000U);
  EXPECT_EQ(bench.samples_written, 0U);
}

TEST_F(AudioLink, ARequestIsSentWhenTheCardHasPlayedIt) {
  bench.reported_delay = 200ms;
  open_stream();
  line->write(identify);
  advance(291ms);
  EXPECT_EQ(events.sent, 0);
  advance(20ms);
  EXPECT_EQ(events.sent, 1);
  advance(1s);
  EXPECT_EQ(events.sent, 1);
  EXPECT_NE(events.heard.find("FF0280000082FF"), std::string::npos) << events.heard;
}

TEST_F(AudioLink, TheVoltsScaleMakesAWeakReplyNoReply) {
  // The instrument sounds at half of full scale, peak to peak.
  EXPECT_TRUE(connect("&volts=0.3&retries=0").try_identify(polling_address{0}));
  EXPECT_TRUE(fails([&] { connect("&volts=0.15&retries=0").identify(polling_address{0}); },
                    errc::no_reply));
}

TEST_F(AudioLink, AnOverrunIsOneBadCharacterAndTheLinkGoesOn) {
  client host = connect();
  const device detector = host.identify(polling_address{0});
  clock.lost += 3s;
  EXPECT_TRUE(detector.try_execute(read_primary_variable{}));
  EXPECT_EQ(host.counters().bad_characters, 1U);
}

TEST_F(AudioLink, AnUnderrunDropsTheRestOfTheRequest) {
  bench.buffer = 40ms;
  open_stream();
  line->write(identify);
  advance(1ms);
  clock.lost += 100ms;
  advance(500ms);
  EXPECT_EQ(events.sent, 1);
  EXPECT_EQ(bench.samples_written, 320U);
  line->write(identify);
  advance(1s);
  EXPECT_NE(events.heard.find("FF068000"), std::string::npos) << events.heard;
}

TEST_F(AudioLink, AnUnpluggedCardIsLostAndOpenedAgain) {
  client host = connect();
  const device detector = host.identify(polling_address{0});
  bench.unplugged = true;
  EXPECT_TRUE(fails([&] { detector.execute(read_primary_variable{}); }, errc::port_lost));
  bench.unplugged = false;
  EXPECT_TRUE(detector.try_execute(read_primary_variable{}));
}

TEST_F(AudioLink, AStuckCardIsLost) {
  for (const bool playing : {false, true}) {
    bench = {.stuck_recording = !playing, .stuck_playing = playing};
    events = {};
    open_stream();
    line->write(identify);
    advance(1990ms);
    EXPECT_FALSE(events.lost);
    advance(200ms);
    EXPECT_TRUE(is_error(events.lost.value_or(error{}), errc::port_lost,
                         playing ? "stopped playing" : "stopped recording"));
    EXPECT_TRUE(clock.inner.idle());
  }
}

TEST_F(AudioLink, ASourceWithNoClockIsReadAtAboutTrueSpeed) {
  bench.unpaced = true;
  open_stream();
  advance(1s);
  EXPECT_NEAR(static_cast<double>(bench.samples_read), 8100, 100);
}

TEST_F(AudioLink, TheListenerMayDestroyTheStream) {
  open_stream();
  events.after_event = [this] { line.reset(); };
  line->write(identify);
  advance(1s);
  EXPECT_EQ(line, nullptr);
  EXPECT_TRUE(clock.inner.idle());
}

TEST_F(AudioLink, BadOptionsAreRefused) {
  for (const std::string_view option :
       {"level=0", "level=1.5", "level=nan", "level=0.5x", "volts=-1", "rate=7999", "channel=0"}) {
    EXPECT_TRUE(fails([&] { client{clock, fmt::format("audio:null?{}", option)}; },
                      errc::invalid_link, option.substr(0, option.find('='))));
  }
}

TEST(SoundCard, EachFailureToOpenHasItsOwnMessage) {
  const auto opening = [](int number) { return detail::card_open_error(number, "hw:1", "play"); };
  EXPECT_TRUE(is_error(opening(ENODEV), errc::port_not_found, "aplay -L"));
  EXPECT_TRUE(is_error(opening(EBUSY), errc::port_in_use, "'hw:1' is in use"));
  EXPECT_TRUE(is_error(opening(EACCES), errc::port_denied, "group `audio`"));
  EXPECT_TRUE(is_error(opening(EINVAL), errc::port_unsuitable, "cannot play"));
}

}  // namespace
}  // namespace hart

#include <hart/model/virtual_clock.hpp>
#include <hart/transport/event_loop.hpp>
#include <hart/transport/pseudo_terminal.hpp>
#include <hart/transport/serial_port.hpp>

#include "support/errors.hpp"
#include "transport/posix_descriptor.hpp"
#include "transport/posix_port_setup.hpp"
#include "transport/recorder.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <filesystem>
#include <numeric>

namespace hart::test {
namespace {

using namespace std::chrono_literals;

class Terminal : public testing::Test {
 protected:
  Terminal() { server->open(at_server); }

  void run_until(const std::function<bool()>& done) {
    while (!done()) ASSERT_TRUE(loop->run_one());
  }

  // Runs the loop for five characters, and counts the work that this took.
  int run_for_a_while() {
    bool over = false;
    const auto limit = loop->make_timer([&] { over = true; });
    limit->expire_at(loop->now() + wire_time({}, 5));
    int pieces = 0;
    while (!over && loop->run_one()) ++pieces;
    return pieces;
  }

  // A client that shares no code with the library, and neither sets a mode nor flushes.
  [[nodiscard]] detail::descriptor plain_client() const {
    return detail::descriptor{::open(server->path().c_str(), O_RDWR | O_NOCTTY)};
  }

  std::string first_heard_by(const detail::descriptor& client, std::string_view hex) {
    server->write(from_hex(hex));
    bytes space(16);
    space.resize(static_cast<std::size_t>(::read(client.get(), space.data(), space.size())));
    return to_hex(space);
  }

  std::unique_ptr<event_loop> loop = make_event_loop();
  recorder at_server;
  recorder at_port;
  std::unique_ptr<pseudo_terminal> server = make_pseudo_terminal(*loop);
  std::unique_ptr<byte_stream> port = make_serial_port(*loop, server->path());
};

TEST_F(Terminal, TakesAnotherSpeedAndKeepsItWhenOpenedAgain) {
  const auto speed = [this] {
    termios mode{};
    ::tcgetattr(plain_client().get(), &mode);
    return ::cfgetospeed(&mode);
  };
  port->open(at_port);
  port->reconfigure({.baud = 19200});
  EXPECT_EQ(speed(), B19200);
  EXPECT_TRUE(fails([&] { port->reconfigure({.baud = 12345}); }, errc::port_unsuitable, "12345"));
  port->open(at_port);
  EXPECT_EQ(speed(), B19200);
}

TEST_F(Terminal, RefusesKernelDirectionThatTheDriverLacks) {
  port = make_serial_port(*loop, server->path(), {.rs485 = true});
  EXPECT_TRUE(fails([&] { port->open(at_port); }, errc::port_unsuitable, "rts=true"));
}

TEST_F(Terminal, CarriesEveryByteValueBothWays) {
  bytes all(256);
  std::iota(all.begin(), all.end(), std::uint8_t{0});
  port->open(at_port);
  port->write(all);
  server->write(all);
  run_until([&] { return at_port.heard.size() >= 512 && at_server.heard.size() >= 512; });
  EXPECT_EQ(at_port.heard, to_hex(all));
  EXPECT_EQ(at_server.heard, to_hex(all));
}

TEST_F(Terminal, PortReportsSentNoSoonerThanTheWireTime) {
  port = make_serial_port(*loop, server->path(), {.rts = true, .rts_lead = 5ms});
  port->open(at_port);
  const time_point start = loop->now();
  port->write(from_hex("FF FF FF FF FF 02 80 00 00 82"));
  run_until([&] { return at_port.sent == 1; });
  EXPECT_GE(loop->now() - start, 5ms + 91666us);
}

TEST_F(Terminal, PortSetsTheSpeedAndFormat) {
  port->open(at_port);
  termios mode{};
  ASSERT_EQ(::tcgetattr(plain_client().get(), &mode), 0);
  EXPECT_EQ(::cfgetospeed(&mode), B1200);
  EXPECT_EQ(mode.c_cflag & (CSIZE | PARODD | CSTOPB | CRTSCTS), CS8 | PARODD);
  EXPECT_EQ(mode.c_iflag, INPCK | PARMRK);
}

TEST_F(Terminal, PortDropsInputFromBeforeItOpened) {
  const auto holder = plain_client();
  server->write(from_hex("01"));
  port->open(at_port);
  server->write(from_hex("02"));
  run_until([&] { return !at_port.heard.empty(); });
  EXPECT_EQ(at_port.heard, "02");
}

TEST_F(Terminal, PortHasOneUserAtATime) {
  port->open(at_port);
  const auto second = make_serial_port(*loop, server->path());
  EXPECT_TRUE(fails([&] { second->open(at_port); }, errc::port_in_use, "close the program"));
  port->close();
  EXPECT_NO_THROW(second->open(at_port));
}

TEST_F(Terminal, PortRespectsAnotherProgramsExclusiveMode) {
  const auto holder = plain_client();
  ASSERT_EQ(::ioctl(holder.get(), TIOCEXCL), 0);
  EXPECT_TRUE(fails([&] { port->open(at_port); }, errc::port_in_use));
}

TEST_F(Terminal, PortIsLostWithoutSpinningAndReopensM10) {
  const std::filesystem::path name = testing::TempDir() + "hart-port-" + std::to_string(::getpid());
  std::filesystem::create_symlink(server->path(), name);
  port = make_serial_port(*loop, name);
  port->open(at_port);
  port->write(from_hex("01 03 00 00 00 01 84 0A"));
  server.reset();
  std::filesystem::remove(name);
  while (loop->run_one()) {
  }
  EXPECT_TRUE(is_error(at_port.lost.value(), errc::port_lost, "plugged in"));
  EXPECT_TRUE(fails([&] { port->open(at_port); }, errc::port_not_found, "plugged in"));

  server = make_pseudo_terminal(*loop);
  server->open(at_server);
  std::filesystem::create_symlink(server->path(), name);
  port->open(at_port);
  std::filesystem::remove(name);
  server->write(from_hex("01 03"));
  run_until([&] { return at_port.heard == "0103"; });
}

TEST_F(Terminal, ClosedStreamsLeaveNoWork) {
  port->open(at_port);
  port->write(from_hex("01"));
  server->write(from_hex("02"));
  port.reset();
  server->close();
  while (loop->run_one()) {
  }
  EXPECT_EQ(at_port.heard + at_server.heard, "");
  EXPECT_EQ(at_port.sent + at_server.sent, 0);
}

TEST_F(Terminal, ServerOutlivesItsClients) {
  for (int client = 1; client <= 20; ++client) {
    port->open(at_port);
    port->write(from_hex("02"));
    port->close();
    run_until([&] { return at_server.heard == "02"; });
    at_server.heard.clear();
  }
  EXPECT_LT(run_for_a_while(), 50) << "spinning while there is no client";
  EXPECT_FALSE(at_server.lost);
  EXPECT_EQ(first_heard_by(plain_client(), "FF"), "FF");
}

TEST_F(Terminal, ServerKeepsNoOutputForALaterClient) {
  server->write(from_hex("01"));
  EXPECT_EQ(first_heard_by(plain_client(), "02"), "02");
  {
    const auto never_reads = plain_client();
    server->write(from_hex("03"));
  }
  run_for_a_while();
  EXPECT_EQ(first_heard_by(plain_client(), "04"), "04");
}

TEST_F(Terminal, ServerIsNotHeldUpByAClientThatNeverReads) {
  const auto never_reads = plain_client();
  const bytes block(1000, 0x55);
  for (int count = 0; count < 200; ++count) server->write(block);
  run_until([&] { return at_server.sent == 200; });
  EXPECT_FALSE(at_server.lost);
}

TEST_F(Terminal, ServerReadsInputLongerThanItsBuffer) {
  const bytes block(6000, 0x55);
  ASSERT_EQ(::write(plain_client().get(), block.data(), block.size()), 6000);
  run_until([&] { return at_server.heard.size() >= 12000; });
  EXPECT_EQ(at_server.heard, to_hex(block));
}

TEST_F(Terminal, OtherFilesAreNotPorts) {
  for (const char* path : {"/dev/null", "/", "/proc/self/exe"}) {
    EXPECT_TRUE(fails([&] { make_serial_port(*loop, path)->open(at_port); }, errc::port_unsuitable,
                      "is not a serial port"))
        << path;
  }
}

TEST_F(Terminal, ImpossibleSettingsAreRefusedBeforeOpening) {
  const auto make = [&](const serial_settings& settings) {
    return [this, settings] { port = make_serial_port(*loop, server->path(), settings); };
  };
  EXPECT_TRUE(fails(make({.baud = 0}), errc::invalid_link, "one of 300, 600, 1200"));
  EXPECT_TRUE(fails(make({.stop_bits = 3}), errc::invalid_link, "1 or 2 stop bits"));
}

TEST(PortSetup, NeedsARealClock) {
  virtual_clock clock;
  EXPECT_TRUE(fails([&] { return make_serial_port(clock, "/dev/ttyUSB0"); }, errc::invalid_link,
                    "real clock"));
}

TEST_F(Terminal, NoPermissionSuggestsAGroup) {
  std::filesystem::permissions(server->path(), std::filesystem::perms::none);
  const uid_t user = ::geteuid();
  constexpr uid_t nobody = 65534;
  if (user == 0 && ::seteuid(nobody) != 0) GTEST_SKIP() << "root may open any port";
  EXPECT_TRUE(fails([&] { port->open(at_port); }, errc::port_denied, "group"));
  ASSERT_EQ(::seteuid(user), 0);
}

TEST(PortSetup, NamesTheSettingThatAPortDropped) {
  const auto dropped = [](const serial_settings& kept) {
    return detail::setting_not_kept(detail::mode_for({}), detail::mode_for(kept));
  };
  EXPECT_EQ(dropped({}), std::nullopt);
  EXPECT_EQ(dropped({.baud = 9600}), "speed");
  EXPECT_EQ(dropped({.parity = parity::none}), "parity");
  EXPECT_EQ(dropped({.parity = parity::even}), "parity");
  EXPECT_EQ(dropped({.stop_bits = 2}), "stop bits");
}

TEST(PortSetup, AnInvertedKeyStaysOffAfterClosing) {
  EXPECT_NE(detail::mode_for({.rts = true}).c_cflag & HUPCL, 0U);
  EXPECT_EQ(detail::mode_for({.rts = true, .polarity = rts_polarity::inverted}).c_cflag & HUPCL,
            0U);
}

}  // namespace
}  // namespace hart::test

#pragma once

#include <hart/modbus/client.hpp>
#include <hart/model/virtual_clock.hpp>

#include "support/errors.hpp"

#include <deque>

namespace hart::test {

using namespace std::chrono_literals;

/// Bytes in hex, this long after the end of a request. "lost" unplugs the port, and "??" is a
/// character with a parity error.
struct arrival {
  duration after;
  std::string hex;
};

/// Adds the CRC, worked out bit by bit as the specification describes.
inline std::string with_crc(std::string_view hex) {
  bytes frame = from_hex(hex);
  unsigned crc = 0xFFFF;
  for (const std::uint8_t byte : frame) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1U) ^ ((crc & 1U) * 0xA001U);
  }
  return fmt::format("{}{:02X}{:02X}", to_hex(frame), crc & 0xFFU, crc >> 8U);
}

/// The far end of a bus on the virtual clock: it expects requests in order, and answers as told.
class ScriptedBus : public testing::Test {
 protected:
  ScriptedBus() {
    options.schemes["script"] = [this](scheduler&, link_string&, const serial_settings& wanted) {
      settings = wanted;
      return std::make_unique<line>(*this);
    };
  }

  void TearDown() override { EXPECT_TRUE(steps_.empty()) << "part of the script was not used"; }

  void expect(std::string_view request, std::vector<arrival> arrivals = {}) {
    steps_.push_back({to_hex(from_hex(request)), std::move(arrivals)});
  }

  /// Both without their CRC.
  void answer(std::string_view request, std::string_view reply) {
    expect(with_crc(request), {{10ms, with_crc(reply)}});
  }

  modbus::client open(const std::string& link_options = "") {
    return modbus::client{clock, "script:bus" + link_options, options};
  }

  virtual_clock clock;
  modbus::master_options options;
  serial_settings settings;
  std::vector<time_point> sent_at;
  bool plugged_in = true;
  int opens = 0;

 private:
  struct step {
    std::string request;
    std::vector<arrival> arrivals;
  };

  class line final : public byte_stream {
   public:
    explicit line(ScriptedBus& played) : bus_{played} {}

    void open(listener& events) override {
      if (!bus_.plugged_in) throw error{errc::port_not_found};
      events_ = &events;
      ++bus_.opens;
    }

    void write(byte_view frame) override {
      const time_point end = bus_.clock.now() + wire_time(bus_.settings, frame.size());
      bus_.sent_at.push_back(bus_.clock.now());
      schedule(end, [this] { events_->on_sent(); });
      ASSERT_FALSE(bus_.steps_.empty()) << "unexpected request " << to_hex(frame);
      const step next = bus_.steps_.front();
      bus_.steps_.pop_front();
      EXPECT_EQ(to_hex(frame), next.request);
      for (const arrival& each : next.arrivals) {
        schedule(end + each.after, [this, hex = each.hex] { deliver(hex); });
      }
    }

    [[nodiscard]] bool is_configurable() const noexcept override { return true; }
    void reconfigure(const serial_settings& wanted) override { bus_.settings = wanted; }

    void close() noexcept override {
      for (const auto& each : timers_) each->cancel();
    }

   private:
    void schedule(time_point moment, std::function<void()> work) {
      timers_.emplace_back(bus_.clock.make_timer(std::move(work)))->expire_at(moment);
    }

    void deliver(const std::string& hex) {
      if (hex == "lost") {
        close();
        events_->on_lost(error{errc::port_lost});
      } else if (hex == "??") {
        events_->on_bad_character();
      } else {
        events_->on_bytes(from_hex(hex));
      }
    }

    ScriptedBus& bus_;
    listener* events_ = nullptr;
    std::vector<std::unique_ptr<timer>> timers_;
  };

  std::deque<step> steps_;
};

inline constexpr const char* ask_0 = "01 03 00 00 00 01 84 0A";
inline constexpr const char* ask_1 = "01 03 00 01 00 01 D5 CA";
inline constexpr const char* holds_1111 = "01 03 02 11 11 74 18";
inline constexpr const char* holds_2222 = "01 03 02 22 22 20 FD";
inline constexpr const char* write_3 = "01 06 00 01 00 03 98 0B";

/// One holding register of unit 1.
inline std::uint16_t read_one(modbus::client& bus, std::uint16_t address = 0) {
  return modbus::registers_in(bus.transact({1}, modbus::read_holding_registers(address, 1))).at(0);
}

/// How the request of `write_3` fails.
inline error write_failure(modbus::client& bus, effect risk = effect::write) {
  return bus.try_transact({1}, modbus::write_register(1, 3, risk)).error();
}

}  // namespace hart::test

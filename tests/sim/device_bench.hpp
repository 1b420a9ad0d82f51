#pragma once

#include <hart/sim/generic_device.hpp>

#include <gtest/gtest.h>

namespace hart::test {

/// A request's data, and the response code and data that it must get; or "silence".
struct device_step {
  std::uint16_t command;
  const char* request;
  const char* answer;
};

/// Talks to a simulated device in hex, without a loop between.
template <class Device = sim::generic_device>
struct device_bench {
  device_bench() = default;
  explicit device_bench(sim::generic_options options) : device{std::move(options)} {}

  void expect(std::initializer_list<device_step> steps) {
    for (const device_step& step : steps) {
      const std::string_view answer = step.answer;
      EXPECT_EQ(ask(step.command, step.request),
                answer == "silence" ? "silence" : to_hex(from_hex(answer)))
          << "command " << step.command << " with " << step.request;
    }
  }

  std::string ask(std::uint16_t command, std::string_view data = "") {
    const auto answer = device.answer({command, from_hex(data), primary, broadcast}, now);
    if (!answer) return "silence";
    return fmt::format("{:02X}{}", answer->response_code, to_hex(answer->data));
  }

  /// The status byte of one more reply.
  unsigned status() { return device.answer({0, {}, primary}, now).value().device_status; }

  /// The command and data of the burst that is due after `pause`, if any.
  std::string burst_after(duration pause) {
    now += pause;
    const auto burst = device.next_burst(primary, now);
    return burst ? fmt::format("{}: {}", burst->command, to_hex(burst->data)) : "";
  }

  Device device;
  time_point now = time_point{} + std::chrono::hours{1};
  bool primary = true;
  bool broadcast = false;
};

}  // namespace hart::test

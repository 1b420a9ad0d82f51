#pragma once

#include <hart/transport/byte_stream.hpp>

#include <functional>
#include <optional>
#include <string>

namespace hart::test {

/// Keeps what a stream reports.
struct recorder final : byte_stream::listener {  // NOLINT(*-virtual-class-destructor)
  void on_bytes(byte_view received) override { hear(to_hex(received)); }
  void on_bad_character() override { hear("??"); }
  void on_sent() override {
    ++sent;
    after_event();
  }
  void on_lost(const error& cause) override {
    lost = cause;
    after_event();
  }
  void hear(const std::string& hex) {
    heard += hex;
    after_event();
  }

  std::string heard;  ///< Hex, with `??` for a bad character.
  int sent = 0;
  std::optional<error> lost;
  std::function<void()> after_event = [] {};
};

}  // namespace hart::test

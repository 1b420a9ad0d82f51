#pragma once

#include <hart/model/error.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace hart::fuzz {

/// One parser under test. `run` may throw `error`, which is how bad input should be met.
struct target {
  std::string_view name;
  void (*run)(byte_view);
  std::vector<bytes> (*seeds)();  ///< Inputs that it takes without an error.
};

target frames_target();
target commands_target();
target modbus_target();
target ip_client_target();
target ip_server_target();
target telnet_target();
target captures_target();
target hex_logs_target();
target link_strings_target();
target csv_target();
target backups_target();
target plant_files_target();
target demodulator_target();

inline std::vector<target> all_targets() {
  return {frames_target(),       commands_target(), modbus_target(),   ip_client_target(),
          ip_server_target(),    telnet_target(),   captures_target(), hex_logs_target(),
          link_strings_target(), csv_target(),      backups_target(),  plant_files_target(),
          demodulator_target()};
}

inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", property);
  std::abort();
}

/// Hands out an input piece by piece, and then zeros.
class choices {
 public:
  explicit choices(byte_view input) : rest_{input} {}

  byte_view take(std::size_t most) {
    const byte_view taken = rest_.first(std::min(most, rest_.size()));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }
  std::uint8_t byte() { return rest_.empty() ? 0 : take(1)[0]; }
  /// As many bytes as the next one says.
  byte_view piece() { return take(byte()); }
  byte_view rest() { return take(rest_.size()); }
  [[nodiscard]] bool empty() const { return rest_.empty(); }

  template <class Range>
  const auto& one_of(const Range& range) {
    return range[byte() % std::size(range)];
  }

 private:
  byte_view rest_;
};

inline std::string_view as_text(byte_view input) {
  return {reinterpret_cast<const char*>(input.data()), input.size()};
}

inline bytes as_bytes(std::string_view text) { return {text.begin(), text.end()}; }

inline bytes copy_of(byte_view input) { return {input.begin(), input.end()}; }

inline bytes operator+(bytes front, const bytes& back) {
  for (const std::uint8_t byte : back) front.push_back(byte);
  return front;
}

/// What `choices::piece` takes.
inline bytes piece_of(std::string_view hex) {
  const bytes content = from_hex(hex);
  return bytes{static_cast<std::uint8_t>(content.size())} + content;
}

/// Whether text can do a terminal no harm.
inline bool is_plain(std::string_view shown) {
  return std::none_of(shown.begin(), shown.end(),
                      [](unsigned char each) { return each < 0x20 || each == 0x7F; });
}

}  // namespace hart::fuzz

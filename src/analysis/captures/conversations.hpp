#pragma once

#include "analysis/captures/packet.hpp"
#include "ip/message.hpp"

#include <map>
#include <set>

namespace hart::analysis {

/// Finds the HART-IP messages in a capture's segments, in bounded memory.
class conversations {
 public:
  /// One direction between two ends.
  struct route {
    detail::endpoint source;
    detail::endpoint destination;
    bool is_tcp = false;

    friend auto operator<=>(const route&, const route&) = default;
  };

  std::function<void(const route&, const detail::ip::message&)> on_message;
  /// Part of a route cannot be read. `damage` is false if that is only because it is encrypted.
  std::function<void(const route&, std::string_view cause, bool damage)> on_trouble;

  void add(const segment& next);

  /// The capture has ended, so what stands behind a gap is read now.
  void finish();

 private:
  static constexpr std::size_t longest_message = 0xFFFF;

  struct stream {
    std::uint32_t first_sequence = 0;
    std::int64_t position = 0;
    std::map<std::int64_t, bytes> early{};
    std::size_t early_bytes = 0;
    detail::ip::message_reader reader{longest_message};
    bool seeking = false;  ///< Where its messages begin is not yet known.
    bool may_turn_secret = true;
    bool ended = false;
  };

  bool is_hart_ip(const segment& next);
  void add_to_stream(const route& way, const segment& next);
  void read_in_order(const route& way, stream& flow);
  void read(const route& way, stream& flow, byte_view data);
  void skip_gap(const route& way, stream& flow);

  std::set<std::pair<detail::endpoint, std::string>>
      sessions_;  ///< A client, and its server's host.
  std::map<route, stream> streams_;
};

}  // namespace hart::analysis

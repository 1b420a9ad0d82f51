#pragma once

#include "master/channel.hpp"

#include <vector>

namespace hart::detail {

/// Delayed responses that were given up, whose results the devices may still hold.
class uncollected_responses {
 public:
  void add(const exchange& given_up);

  /// Takes note of a response code. True if it is a final one that may belong to such a request.
  [[nodiscard]] bool may_own(const exchange& answered, std::uint8_t code);

 private:
  std::vector<std::pair<address, std::uint16_t>> held_;
};

/// The device has accepted the request, and is working on it.
bool is_running(std::uint8_t code) noexcept;

/// The device did nothing, and asks for the request again.
bool is_busy(std::uint8_t code) noexcept;

}  // namespace hart::detail

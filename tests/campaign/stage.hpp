#pragma once

#include <hart/model/task.hpp>
#include <hart/model/trace.hpp>

#include "campaign/ledger.hpp"

namespace hart::campaign {

inline constexpr unsigned devices = 2;

/// A master, its line and its devices, set up by chance for one episode.
class stage {
 public:
  virtual ~stage() = default;
  /// Sends the request with this index in the ledger.
  virtual task<reply> send(std::uint16_t index) = 0;
  virtual void close() = 0;
};

struct protocol_under_test {
  std::unique_ptr<stage> (*make_stage)(scheduler&, weather&, ledger&, trace_hook);
  bool (*did_nothing)(std::uint8_t response_code);
};

protocol_under_test hart_loop();
protocol_under_test modbus_bus();

}  // namespace hart::campaign

#pragma once

#include <hart/modbus/frame.hpp>
#include <hart/model/plugin.hpp>

#include <map>

namespace hart::analysis {

/// The length of the shortest good frame that `rest` begins with, or 0.
std::size_t modbus_frame_length(byte_view rest);

/// Explains Modbus frames register by register. A reply names no register, so it is read in the
/// light of the last request to its unit.
class modbus_explainer {
 public:
  explicit modbus_explainer(std::shared_ptr<const plugin> bound) : plugin_{std::move(bound)} {}

  /// Adds the explanation to `members`. False if `raw` is not one whole frame.
  bool explain(byte_view raw, value::record& members);

 private:
  struct awaited {
    std::uint8_t function;
    bytes data;
  };

  void add_content(const modbus::frame_view& frame, value::record& members);
  [[nodiscard]] value named_registers(std::uint16_t first, byte_view contents, bool written) const;

  std::shared_ptr<const plugin> plugin_;
  std::map<unsigned, awaited> requests_;
};

}  // namespace hart::analysis

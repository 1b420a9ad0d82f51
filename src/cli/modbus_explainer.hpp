#pragma once

#include <hart/modbus/frame.hpp>
#include <hart/model/plugin.hpp>

#include <map>

namespace hart::cli {

/// Explains Modbus frames register by register. A reply names no register, so it is read in the
/// light of the last request to its unit.
class modbus_explainer {
 public:
  modbus_explainer(const plugin& bound, bool json) : plugin_{bound}, json_{json} {}

  /// Prints each frame in `pasted`, and as damaged whatever lies between them. False if any is.
  /// Each begins with the members of `lead`.
  bool print_frames(byte_view pasted, const value::record& lead);

 private:
  struct awaited {
    std::uint8_t function;
    bytes data;
  };

  void add_content(const modbus::frame_view& frame, value::record& members);
  [[nodiscard]] value named_registers(std::uint16_t first, byte_view contents, bool written) const;

  const plugin& plugin_;
  bool json_;
  std::map<unsigned, awaited> requests_;
};

}  // namespace hart::cli

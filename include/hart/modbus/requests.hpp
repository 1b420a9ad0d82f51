#pragma once

#include <hart/modbus/frame.hpp>

// Errors: `errc::value_too_small` or `value_too_large` is thrown for a count that the protocol
// does not allow, or registers beyond 0xFFFF.
namespace hart::modbus {

/// The contents of consecutive registers.
using registers = std::vector<std::uint16_t>;

/// Function 03, for 1 to 125 registers.
request read_holding_registers(std::uint16_t first, std::size_t count);

/// Function 04, for 1 to 125 registers.
request read_input_registers(std::uint16_t first, std::size_t count);

/// Function 06. Say `effect::write`, so that it is resent, only if writing twice is the same as
/// once.
request write_register(std::uint16_t address, std::uint16_t content, effect risk = effect::action);

/// Function 16, for 1 to 123 registers.
request write_registers(std::uint16_t first, std::span<const std::uint16_t> contents,
                        effect risk = effect::action);

/// The registers in the reply to a read; none for a write.
/// Errors: throws `errc::refused` for an exception, in words: see `exception_of`.
registers registers_in(const reply& received);

}  // namespace hart::modbus

#include <hart/modbus/requests.hpp>

#include "modbus/words.hpp"

namespace hart::modbus {
namespace {

constexpr std::size_t most_read = 125;
constexpr std::size_t most_written = 123;

request two_words(function code, std::uint16_t first, std::size_t second, effect risk) {
  request made{static_cast<std::uint16_t>(code), {}, risk};
  made.data.reserve(4);
  detail::append_word(made.data, first);
  detail::append_word(made.data, second);
  return made;
}

}  // namespace

void detail::check_block(std::uint16_t first, std::size_t count, std::size_t most) {
  if (count == 0 || count > most) {
    throw error{count == 0 ? errc::value_too_small : errc::value_too_large,
                fmt::format("this request takes 1 to {} registers, not {}", most, count)};
  }
  if (first + count - 1 > UINT16_MAX) {
    throw error{errc::value_too_large,
                fmt::format("{} registers from 0x{:04X} would run past 0xFFFF", count, first)};
  }
}

request read_holding_registers(std::uint16_t first, std::size_t count) {
  detail::check_block(first, count, most_read);
  return two_words(function::read_holding_registers, first, count, effect::read);
}

request read_input_registers(std::uint16_t first, std::size_t count) {
  detail::check_block(first, count, most_read);
  return two_words(function::read_input_registers, first, count, effect::read);
}

request write_register(std::uint16_t address, std::uint16_t content, effect risk) {
  return two_words(function::write_register, address, content, risk);
}

request write_registers(std::uint16_t first, std::span<const std::uint16_t> contents, effect risk) {
  detail::check_block(first, contents.size(), most_written);
  request made = two_words(function::write_registers, first, contents.size(), risk);
  made.data.push_back(static_cast<std::uint8_t>(2 * contents.size()));
  for (const std::uint16_t content : contents) detail::append_word(made.data, content);
  return made;
}

registers registers_in(const reply& received) {
  if (const std::uint8_t code = received.response_code; code != 0) {
    throw error::refusal(code, fmt::format("the unit refused function {} with exception {}: {}",
                                           received.command, code, exception_meaning(code)));
  }
  const bool is_read =
      received.command == static_cast<std::uint16_t>(function::read_holding_registers) ||
      received.command == static_cast<std::uint16_t>(function::read_input_registers);
  if (!is_read || received.data.empty()) return {};
  return detail::words_in(byte_view{received.data}.subspan(1));
}

}  // namespace hart::modbus

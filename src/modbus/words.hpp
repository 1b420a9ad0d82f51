#pragma once

#include <hart/modbus/requests.hpp>

namespace hart::modbus::detail {

/// Appends a register's content, high byte first.
inline void append_word(bytes& data, std::size_t word) {
  data.push_back(static_cast<std::uint8_t>(word >> 8U));
  data.push_back(static_cast<std::uint8_t>(word));
}

/// The two bytes at `offset`, high byte first.
inline std::uint16_t word_at(byte_view data, std::size_t offset) {
  return static_cast<std::uint16_t>(data[offset] << 8U | data[offset + 1]);
}

/// Every whole pair of bytes.
inline registers words_in(byte_view data) {
  registers words(data.size() / 2);
  for (std::size_t index = 0; index < words.size(); ++index)
    words[index] = word_at(data, 2 * index);
  return words;
}

/// Errors: throws unless `count` is from 1 to `most` and the registers end by 0xFFFF.
void check_block(std::uint16_t first, std::size_t count, std::size_t most);

}  // namespace hart::modbus::detail

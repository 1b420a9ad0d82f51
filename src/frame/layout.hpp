#pragma once

#include <hart/frame/frame.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>

/// Where things are in a frame. A `frame` here is not empty and starts at its delimiter.
namespace hart::layout {

inline constexpr std::uint8_t preamble = 0xFF;

// The delimiter.
inline constexpr unsigned long_address_bit = 0x80;
inline constexpr unsigned expansion_shift = 5;
inline constexpr unsigned most_expansion_bytes = 3;
inline constexpr unsigned physical_layer_and_type_bits = 0x1F;

// The first byte of the address.
inline constexpr unsigned primary_bit = 0x80;
inline constexpr unsigned burst_bit = 0x40;
inline constexpr unsigned address_bits = 0x3F;

inline constexpr std::size_t long_address_size = 5;
inline constexpr std::size_t status_size = 2;
inline constexpr std::uint8_t extended_command = 31;
inline constexpr std::size_t extended_number_size = 2;

constexpr frame_type type_of(std::uint8_t delimiter) noexcept {
  return static_cast<frame_type>(delimiter & physical_layer_and_type_bits);
}

/// True for the three frame types on the asynchronous physical layer.
constexpr bool is_delimiter(std::uint8_t byte) noexcept {
  const frame_type type = type_of(byte);
  return type == frame_type::reply || type == frame_type::request || type == frame_type::burst;
}

constexpr std::size_t address_size(std::uint8_t delimiter) noexcept {
  return (delimiter & long_address_bit) != 0 ? long_address_size : 1;
}

constexpr std::size_t expansion_size(std::uint8_t delimiter) noexcept {
  return delimiter >> expansion_shift & most_expansion_bytes;
}

/// Delimiter, address, expansion, command and byte count.
constexpr std::size_t header_size(std::uint8_t delimiter) noexcept {
  return 1 + address_size(delimiter) + expansion_size(delimiter) + 2;
}

/// The size of the whole frame, or that of its header while the byte count is still missing.
constexpr std::size_t wanted_size(byte_view frame) noexcept {
  const std::size_t header = header_size(frame[0]);
  return frame.size() < header ? header : header + frame[header - 1] + 1;
}

/// The XOR of all the bytes, taken a word at a time.
inline std::uint8_t checksum(byte_view data) noexcept {
  std::uint64_t sum = 0;
  for (; data.size() >= sizeof sum; data = data.subspan(sizeof sum)) {
    std::uint64_t word = 0;
    std::memcpy(&word, data.data(), sizeof word);
    sum ^= word;
  }
  for (const std::uint8_t byte : data) sum ^= byte;
  sum ^= sum >> 32U;
  sum ^= sum >> 16U;
  sum ^= sum >> 8U;
  return static_cast<std::uint8_t>(sum);
}

/// Checks a frame that has exactly its wanted size.
inline frame_fault fault_of_whole(byte_view frame) noexcept {
  if (checksum(frame) != 0) return frame_fault::checksum;
  const bool lacks_status =
      type_of(frame[0]) != frame_type::request && frame[header_size(frame[0]) - 1] < status_size;
  return lacks_status ? frame_fault::no_status : frame_fault::none;
}

}  // namespace hart::layout

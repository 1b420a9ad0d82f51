#pragma once

#include <hart/model/format.hpp>

#include <cstdint>
#include <string>
#include <variant>

namespace hart {

/// A device's short address: 0-15 in HART 5, 0-63 later.
struct polling_address {
  static constexpr unsigned highest = 63;  ///< From HART 6.

  unsigned number = 0;

  friend bool operator==(polling_address, polling_address) = default;
};

/// A device's 38-bit long address: 14 bits of its expanded type, then its 24-bit device id.
struct unique_id {
  std::uint64_t bits = 0;

  friend bool operator==(unique_id, unique_id) = default;
};

/// The long address that every device hears, used to find one by its tag.
inline constexpr unique_id broadcast_address{};

/// Where a frame goes, without the master and burst bits.
using address = std::variant<polling_address, unique_id>;

/// The long address of the device with this identity.
constexpr unique_id make_unique_id(std::uint16_t device_type, std::uint32_t device_id) noexcept {
  return {std::uint64_t{device_type & 0x3FFFU} << 24U | (device_id & 0xFFFFFFU)};
}

/// The number in decimal.
std::string to_string(polling_address address);

/// Ten hex digits.
std::string to_string(unique_id id);

/// For a sentence: "polling address 0", "device 3E0105F04D" or "the broadcast address".
std::string in_words(const address& device);

}  // namespace hart

template <>
struct fmt::formatter<hart::polling_address>
    : hart::detail::to_string_formatter<hart::polling_address> {};

template <>
struct fmt::formatter<hart::unique_id> : hart::detail::to_string_formatter<hart::unique_id> {};

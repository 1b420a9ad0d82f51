#include "modbus/functions.hpp"

#include "modbus/words.hpp"

#include <algorithm>
#include <array>

namespace hart::modbus::detail {
namespace {

template <std::size_t Count>
bool is_among(std::uint8_t function, const std::array<std::uint8_t, Count>& listed) noexcept {
  return std::find(listed.begin(), listed.end(), function) != listed.end();
}

constexpr auto counted_functions = std::to_array<std::uint8_t>({1, 2, 3, 4, 12, 17, 20, 21, 23});
constexpr auto two_word_functions = std::to_array<std::uint8_t>({5, 6, 11, 15, 16});
constexpr auto mirrored_functions = std::to_array<std::uint8_t>({5, 6, 8, 21, 22});
constexpr auto data_functions =
    std::to_array<std::uint8_t>({1, 2, 3, 4, 7, 11, 12, 17, 20, 23, 24, 43});

constexpr std::uint8_t read_exception_status = 7;
constexpr std::uint8_t mask_write_register = 22;
constexpr std::uint8_t read_fifo_queue = 24;

}  // namespace

std::optional<std::size_t> reply_length(byte_view head) noexcept {
  if (head.size() < 2) return frame_overhead;
  const std::uint8_t function = head[1];
  if (function > exception_bit || function == read_exception_status) return frame_overhead + 1;
  if (is_among(function, counted_functions)) {
    return frame_overhead + 1 + (head.size() > 2 ? head[2] : 0U);
  }
  if (is_among(function, two_word_functions)) return frame_overhead + 4;
  if (function == mask_write_register) return frame_overhead + 6;
  if (function == read_fifo_queue) {
    return frame_overhead + 2 + (head.size() > 3 ? word_at(head, 2) : 0U);
  }
  return std::nullopt;
}

bool answers(const frame_view& heard, const frame_view& asked) noexcept {
  if (heard.unit != asked.unit) return false;
  // An exception with code 0 would read as success.
  if (heard.function == (asked.function | exception_bit)) return heard.data[0] != 0;
  if (heard.function != asked.function) return false;
  if (asked.data.size() < 4) return true;
  const std::size_t quantity = word_at(asked.data, 2);
  switch (asked.function) {
    case 1:
    case 2:
      return heard.data[0] == (quantity + 7) / 8;
    case 3:
    case 4:
    case 23:
      return heard.data[0] == 2 * quantity;
    case 5:
    case 6:
    case 15:
    case 16:
    case mask_write_register:
      return heard.data.size() <= asked.data.size() &&
             std::equal(heard.data.begin(), heard.data.end(), asked.data.begin());
    default:
      return true;
  }
}

bool is_mirrored(std::uint8_t function) noexcept { return is_among(function, mirrored_functions); }

bool returns_data(std::uint8_t function) noexcept { return is_among(function, data_functions); }

void check_frame(unit_address unit, byte_view data) {
  if (unit.number > unit_address::highest) {
    throw error{errc::value_too_large,
                fmt::format("there is no unit {}: they run from 1 to 247", unit)};
  }
  if (data.size() > longest_frame - frame_overhead) {
    throw error{errc::value_too_large,
                fmt::format("a Modbus frame holds at most {} bytes of data, not {}",
                            longest_frame - frame_overhead, data.size())};
  }
}

}  // namespace hart::modbus::detail

#include <hart/frame/encoder.hpp>

#include "frame/layout.hpp"

#include <array>
#include <string_view>

namespace hart {
namespace {

constexpr std::size_t byte_limit = 255;
constexpr std::uint64_t highest_unique_id = (std::uint64_t{1} << 38U) - 1;

void require_at_most(std::uint64_t limit, std::uint64_t value, std::string_view what) {
  if (value <= limit) return;
  throw error{errc::value_too_large,
              fmt::format("{} is {}, but a frame allows at most {}", what, value, limit)};
}

std::uint64_t checked_bits(const address& device) {
  if (const auto* polling = std::get_if<polling_address>(&device)) {
    require_at_most(polling_address::highest, polling->number, "the polling address");
    return polling->number;
  }
  const auto id = std::get<unique_id>(device);
  if (id.bits > highest_unique_id) {
    throw error{errc::value_too_large,
                fmt::format("the unique id {} has more than 38 bits: leave out the master and "
                            "burst bits",
                            id)};
  }
  return id.bits;
}

void append_big_endian(bytes& frame, std::uint64_t value, std::size_t size) {
  while (size-- != 0) frame.push_back(static_cast<std::uint8_t>(value >> (8 * size)));
}

void append(bytes& frame, byte_view more) {
  for (const std::uint8_t byte : more) frame.push_back(byte);
}

void append_delimiter_and_address(bytes& frame, frame_type type, const frame_envelope& envelope) {
  const bool is_long = std::holds_alternative<unique_id>(envelope.address);
  const auto delimiter = static_cast<std::uint8_t>(
      static_cast<unsigned>(type) | (is_long ? layout::long_address_bit : 0U) |
      envelope.expansion.size() << layout::expansion_shift);
  frame.push_back(delimiter);

  const std::uint64_t flags =
      (envelope.master == master_role::primary ? layout::primary_bit : 0U) |
      (envelope.burst_mode || type == frame_type::burst ? layout::burst_bit : 0U);
  const std::size_t size = layout::address_size(delimiter);
  append_big_endian(frame, checked_bits(envelope.address) | flags << (8 * (size - 1)), size);
}

bytes encode(frame_type type, const frame_envelope& envelope, std::uint16_t command,
             byte_view status, byte_view data) {
  const bool extended = command > byte_limit;
  const std::size_t overhead = status.size() + (extended ? layout::extended_number_size : 0);
  require_at_most(byte_limit - overhead, data.size(), "the number of data bytes");
  require_at_most(layout::most_expansion_bytes, envelope.expansion.size(),
                  "the number of expansion bytes");
  require_at_most(byte_limit, envelope.preambles, "the number of preambles");

  bytes frame;
  frame.reserve(envelope.preambles + longest_frame - byte_limit + overhead + data.size());
  frame.assign(envelope.preambles, layout::preamble);
  append_delimiter_and_address(frame, type, envelope);
  append(frame, envelope.expansion);
  frame.push_back(extended ? layout::extended_command : static_cast<std::uint8_t>(command));
  frame.push_back(static_cast<std::uint8_t>(overhead + data.size()));
  append(frame, status);
  if (extended) append_big_endian(frame, command, layout::extended_number_size);
  append(frame, data);
  frame.push_back(layout::checksum(byte_view{frame}.subspan(envelope.preambles)));
  return frame;
}

bytes encode_from_device(frame_type type, const frame_envelope& envelope, const reply& content) {
  const std::array status{content.response_code, content.device_status};
  return encode(type, envelope, content.command, status, content.data);
}

}  // namespace

bytes encode_request(const frame_envelope& envelope, const request& content) {
  return encode(frame_type::request, envelope, content.command, {}, content.data);
}

bytes encode_reply(const frame_envelope& envelope, const reply& content) {
  return encode_from_device(frame_type::reply, envelope, content);
}

bytes encode_burst(const frame_envelope& envelope, const reply& content) {
  return encode_from_device(frame_type::burst, envelope, content);
}

}  // namespace hart

#include <hart/frame/frame.hpp>

#include "frame/layout.hpp"

#include <boost/endian/conversion.hpp>

#include <algorithm>

namespace hart {

frame_type frame_view::type() const noexcept { return layout::type_of(raw_[0]); }

address frame_view::address() const noexcept {
  const unsigned first = raw_[1] & layout::address_bits;
  if (layout::address_size(raw_[0]) == 1) return polling_address{first};
  return unique_id{std::uint64_t{first} << 32U | boost::endian::load_big_u32(&raw_[2])};
}

master_role frame_view::master() const noexcept {
  return (raw_[1] & layout::primary_bit) != 0 ? master_role::primary : master_role::secondary;
}

bool frame_view::burst_mode() const noexcept { return (raw_[1] & layout::burst_bit) != 0; }

byte_view frame_view::expansion() const noexcept {
  return raw_.subspan(1 + layout::address_size(raw_[0]), layout::expansion_size(raw_[0]));
}

std::uint8_t frame_view::command_byte() const noexcept {
  return raw_[layout::header_size(raw_[0]) - 2];
}

std::uint16_t frame_view::command() const noexcept {
  return carries_number() ? boost::endian::load_big_u16(payload().data()) : command_byte();
}

std::uint8_t frame_view::byte_count() const noexcept {
  return raw_[layout::header_size(raw_[0]) - 1];
}

std::uint8_t frame_view::response_code() const noexcept {
  return status().empty() ? 0 : status()[0];
}

std::uint8_t frame_view::device_status() const noexcept {
  return status().size() < layout::status_size ? 0 : status()[1];
}

bool frame_view::communication_error() const noexcept {
  return is_communication_error(response_code());
}

byte_view frame_view::payload() const noexcept { return counted().subspan(status().size()); }

byte_view frame_view::data() const noexcept {
  return payload().subspan(carries_number() ? layout::extended_number_size : 0);
}

// A damaged frame may hold fewer bytes than it counts.
byte_view frame_view::counted() const noexcept {
  const byte_view rest = raw_.subspan(layout::header_size(raw_[0]));
  return rest.first(std::min<std::size_t>(rest.size(), byte_count()));
}

byte_view frame_view::status() const noexcept {
  if (type() == frame_type::request) return {};
  return counted().first(std::min(counted().size(), layout::status_size));
}

bool frame_view::carries_number() const noexcept {
  return command_byte() == layout::extended_command &&
         payload().size() >= layout::extended_number_size;
}

std::optional<frame_view> frame_candidate::claimed() const noexcept {
  if (raw.empty() || !layout::is_delimiter(raw[0]) || raw.size() < layout::header_size(raw[0])) {
    return std::nullopt;
  }
  return frame_view{raw};
}

frame_candidate inspect_frame(byte_view input) noexcept {
  std::size_t preambles = 0;
  while (preambles < input.size() && input[preambles] == layout::preamble) ++preambles;
  const byte_view rest = input.subspan(preambles);
  if (rest.empty() || !layout::is_delimiter(rest[0])) {
    return {rest, preambles, frame_fault::no_delimiter};
  }
  const std::size_t size = layout::wanted_size(rest);
  if (rest.size() < size) return {rest, preambles, frame_fault::truncated};
  return {rest.first(size), preambles, layout::fault_of_whole(rest.first(size))};
}

result<frame_view> parse_frame(byte_view input) {
  const frame_candidate candidate = inspect_frame(input);
  if (const auto frame = candidate.frame()) return *frame;
  return error{errc::damaged_reply, fmt::format("the frame is damaged: {}", candidate.fault)};
}

reply to_reply(const frame_view& frame) {
  const byte_view data = frame.data();
  return {frame.command(), frame.response_code(), frame.device_status(),
          bytes(data.begin(), data.end())};
}

std::string to_string(frame_type type) {
  if (type == frame_type::request) return "request";
  return type == frame_type::reply ? "reply" : "burst";
}

std::string to_string(master_role role) {
  return role == master_role::primary ? "primary" : "secondary";
}

std::string to_string(frame_fault fault) {
  switch (fault) {
    case frame_fault::none:
      return "no fault";
    case frame_fault::no_delimiter:
      return "no valid delimiter";
    case frame_fault::truncated:
      return "cut short";
    case frame_fault::bad_character:
      return "parity or framing error";
    case frame_fault::checksum:
      return "wrong checksum";
    case frame_fault::no_status:
      return "no status bytes";
  }
  return "unknown fault";
}

std::string to_string(const frame_view& frame) {
  return fmt::format("command {} {} {} {}", frame.command(), frame.type(),
                     frame.type() == frame_type::request ? "to" : "from",
                     in_words(frame.address()));
}

std::string to_string(const frame_candidate& candidate) {
  if (const auto frame = candidate.frame()) return to_string(*frame);
  const auto claimed = candidate.claimed();
  return claimed ? fmt::format("{} ({})", *claimed, candidate.fault) : to_string(candidate.fault);
}

}  // namespace hart

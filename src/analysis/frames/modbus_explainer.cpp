#include "analysis/frames/modbus_explainer.hpp"

#include <boost/endian/conversion.hpp>

namespace hart::analysis {
namespace {

using modbus::function;

constexpr std::size_t framing_bytes = 4;  // Unit, function and CRC.

std::uint16_t word_at(byte_view data, std::size_t offset) {
  return boost::endian::load_big_u16(data.subspan(offset, 2).data());
}

bool is_read(function code) {
  return code == function::read_holding_registers || code == function::read_input_registers;
}

// Whether data of this length suits a request or a reply. Other functions may have any.
bool has_right_length(const modbus::frame_view& frame) {
  const function code{frame.function};
  const std::size_t size = frame.data.size();
  if (frame.function >= 0x80) return size == 1;
  if (is_read(code)) return size == 4 || (size % 2 == 1 && size == frame.data[0] + 1U);
  if (code == function::write_register) return size == 4;
  if (code == function::write_registers)
    return size == 4 || (size > 5 && size == frame.data[4] + 5U);
  return true;
}

}  // namespace

std::size_t modbus_frame_length(byte_view rest) {
  for (std::size_t size = framing_bytes; size <= std::min(rest.size(), modbus::longest_frame);
       ++size) {
    const modbus::frame_view claimed{{rest[0]}, rest[1], rest.subspan(2, size - framing_bytes)};
    if (has_right_length(claimed) && modbus::parse_frame(rest.first(size))) return size;
  }
  return 0;
}

bool modbus_explainer::explain(byte_view raw, value::record& members) {
  members.push_back({"frame", {to_hex(raw)}});
  const auto frame = modbus::parse_frame(raw);
  if (frame && raw.size() <= modbus::longest_frame && has_right_length(*frame)) {
    add_content(*frame, members);
    return true;
  }
  members.push_back({"problem", {std::string{"the CRC or the length is wrong"}}});
  requests_.clear();  // It may have been the request that the next reply answers.
  return false;
}

void modbus_explainer::add_content(const modbus::frame_view& frame, value::record& members) {
  const function code{static_cast<std::uint8_t>(frame.function & 0x7FU)};
  const bool refused = frame.function >= 0x80;
  auto earlier = requests_.extract(frame.unit.number);
  const bool follows = earlier && function{earlier.mapped().function} == code;
  const byte_view asked = follows ? byte_view{earlier.mapped().data} : byte_view{};

  bool is_reply = refused || follows;
  if (!refused && is_read(code)) is_reply = frame.data.size() != 4;
  if (!refused && code == function::write_registers) is_reply = frame.data.size() == 4;
  if (!refused && code == function::write_register)
    is_reply = std::ranges::equal(asked, frame.data);
  if (!is_reply)
    requests_[frame.unit.number] = {frame.function, {frame.data.begin(), frame.data.end()}};

  members.push_back({"type", {std::string{is_reply ? "reply" : "request"}}});
  members.push_back({"address", {std::int64_t{frame.unit.number}}});
  members.push_back({"command", {static_cast<std::int64_t>(code)}});
  members.push_back({"name", {name_of(code)}});
  if (refused) {
    members.push_back({"response_code", {std::int64_t{frame.data[0]}}});
    members.push_back({"response", {modbus::exception_meaning(frame.data[0])}});
    return;
  }
  members.push_back({"data", {to_hex(frame.data)}});
  if (is_read(code) && is_reply) {
    const byte_view contents = frame.data.subspan(1);
    if (follows && code == function::read_holding_registers &&
        word_at(asked, 2) * std::size_t{2} == contents.size()) {
      members.push_back({"fields", named_registers(word_at(asked, 0), contents, false)});
    }
  } else if (code == function::write_register) {
    members.push_back({"register", {std::int64_t{word_at(frame.data, 0)}}});
    members.push_back(
        {"fields", named_registers(word_at(frame.data, 0), frame.data.subspan(2), true)});
  } else if (is_read(code) || code == function::write_registers) {
    members.push_back({"register", {std::int64_t{word_at(frame.data, 0)}}});
    members.push_back({"count", {std::int64_t{word_at(frame.data, 2)}}});
    if (frame.data.size() > 4) {
      members.push_back(
          {"fields", named_registers(word_at(frame.data, 0), frame.data.subspan(5), true)});
    }
  }
}

value modbus_explainer::named_registers(std::uint16_t first, byte_view contents,
                                        bool written) const {
  value::record named;
  for (std::size_t number = first; contents.size() >= 2;) {
    const auto known = std::ranges::find_if(plugin_->commands, [&](const any_command& each) {
      const bool writes = each.info.effect != effect::read || !each.request_fields().empty();
      return each.info.number == number && writes == written &&
             each.info.registers * std::size_t{2} <= contents.size();
    });
    const bool is_known = known != plugin_->commands.end();
    const std::size_t size = is_known ? known->info.registers * std::size_t{2} : 2;
    if (is_known) {
      const byte_view own = contents.first(size);
      named.push_back({std::string{known->info.name},
                       (written ? known->decode_request(own) : known->decode_reply(own)).fields});
    } else {
      named.push_back({fmt::format("register_{}", number), {std::int64_t{word_at(contents, 0)}}});
    }
    number += size / 2;
    contents = contents.subspan(size);
  }
  return {std::move(named)};
}

}  // namespace hart::analysis

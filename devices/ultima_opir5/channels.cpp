#include "ultima_opir5/parts.hpp"

#include <algorithm>

namespace hart::ultima_opir5::detail {
namespace {

// Address, speed and format: the registers of a channel, or their contents.
using channel_words = std::array<std::uint16_t, 3>;

constexpr std::array<channel_words, 2> channel_registers{
    {{read_channel_1_address::info.number, read_channel_1_baud::info.number,
      read_channel_1_format::info.number},
     {read_channel_2_address::info.number, read_channel_2_baud::info.number,
      read_channel_2_format::info.number}}};

// Where a unit can be reached.
struct place {
  modbus::unit_address unit;
  std::optional<serial_settings> line;
};

struct relocation {
  place from;
  place to;
  bool certain = true;  ///< False if the two channels look alike, so that either may be in use.
};

std::string where(const place& at) {
  return at.line ? fmt::format("unit {}, {}", at.unit, *at.line) : fmt::format("unit {}", at.unit);
}

task<> go_to(modbus::unit_session& unit, place at) {
  unit.follow(at.unit);
  if (at.line && at.line != unit.line()) co_await unit.follow(*at.line);
}

task<channel_words> read_channel(modbus::unit_session& unit, std::size_t channel) {
  channel_words contents{};
  for (std::size_t part = 0; part < contents.size(); ++part) {
    const auto word = co_await unit.read(channel_registers.at(channel)[part], 1);
    contents[part] = word.at(0);
  }
  if (baud_rate{contents[1]} > baud_rate::baud_38400 ||
      data_format{contents[2]} > data_format::format_8n2) {
    throw error{errc::malformed_reply,
                fmt::format("channel {} has an unknown speed or format, so nothing was written",
                            channel + 1)};
  }
  co_return contents;
}

serial_settings line_of(const serial_settings& base, const channel_words& channel) {
  return with_channel(base, baud_rate{channel[1]}, data_format{channel[2]});
}

// 2 if the channel has the session's address and line, 1 if only its address, else 0.
int likeness(const channel_words& channel, const place& here) {
  if (channel[0] != here.unit.number) return 0;
  return here.line && line_of(*here.line, channel) == *here.line ? 2 : 1;
}

// Empty if the write leaves the detector where it is.
task<std::optional<relocation>> plan_move(modbus::unit_session& unit, std::uint16_t address,
                                          std::uint16_t content) {
  const std::size_t channel = address < channel_registers[1][0] ? 0 : 1;
  const channel_words present = co_await read_channel(unit, channel);
  const channel_words other = co_await read_channel(unit, 1 - channel);
  const place here{{unit.identity().address.value_or(0)}, unit.line()};
  const int ours = likeness(present, here);
  const int theirs = likeness(other, here);
  channel_words wanted = present;
  for (std::size_t part = 0; part < wanted.size(); ++part) {
    if (channel_registers.at(channel)[part] == address) wanted[part] = content;
  }
  if (ours < theirs || wanted == present) co_return std::nullopt;
  if (ours == 0) {
    throw error{errc::invalid_value,
                fmt::format("neither channel has address {}, so the change could not be followed "
                            "and nothing was written: connect without a gateway",
                            here.unit)};
  }
  relocation move{here, {{wanted[0]}, here.line}, ours > theirs};
  if (wanted[0] != present[0]) co_return move;
  if (!here.line) {
    throw error{errc::invalid_value,
                "this link cannot follow a change of speed or format, so nothing was written: use "
                "a serial port, or the detector's other channel"};
  }
  move.to.line = line_of(*here.line, wanted);
  co_return move;
}

// Goes to the new place and back, to see that the port can and that nobody is there.
task<> rehearse(modbus::unit_session& unit, relocation move) {
  const result<void> arrived = co_await attempt(go_to(unit, move.to));
  errc heard = errc::no_reply;
  error failure = arrived.error();
  if (arrived.has_value() && move.to.unit != move.from.unit) {
    const auto probed =
        co_await attempt(unit.transact(modbus::read_holding_registers(read_model::info.number, 1)));
    failure = probed.error();
    heard = failure.code();
  }
  co_await go_to(unit, move.from);
  if (arrived.has_error()) {
    throw error{errc::invalid_value,
                fmt::format("this link cannot follow to {}, so nothing was written ({})",
                            where(move.to), failure)};
  }
  if (heard == errc{} || heard == errc::damaged_reply || heard == errc::device_busy) {
    throw error{
        errc::invalid_value,
        fmt::format(
            "something already answers as unit {}, so nothing was written: choose a free address",
            move.to.unit)};
  }
  if (heard != errc::no_reply) throw error{failure};
}

task<std::uint16_t> read_at(modbus::unit_session& unit, place at, std::uint16_t address) {
  co_await go_to(unit, at);
  const auto word = co_await unit.read(address, 1);
  co_return word.at(0);
}

task<reply> move_and_confirm(modbus::unit_session& unit, const command_info& command, request sent,
                             relocation move) {
  const result<reply> written = co_await attempt(unit.access_registers(command, sent));
  const bool lost = written.has_error() && (written.error().kind() == error_kind::outcome_unknown ||
                                            written.error().kind() == error_kind::link_failure);
  const std::uint8_t exception = lost ? std::uint8_t{0} : written.value().response_code;
  if (exception != 0 && !may_take_effect(exception)) co_return written.value();

  const std::uint16_t wanted = decode<raw_register>(sent.data).bits;
  const reply confirmed{.command = command.number, .data = sent.data};
  // Twice, since the detector may take a moment to come back.
  for (int round = 0; round < 2; ++round) {
    const auto at_new = co_await attempt(read_at(unit, move.to, command.number));
    if (at_new.has_value() && *at_new == wanted) co_return confirmed;
    const auto at_old = co_await attempt(read_at(unit, move.from, command.number));
    if (at_old.has_error()) continue;
    if (*at_old == wanted && !move.certain) co_return confirmed;
    if (*at_old == wanted) {
      throw error{errc::procedure_failed,
                  fmt::format("the detector stored the setting but is still at {}: after a "
                              "restart, look for it at {}",
                              where(move.from), where(move.to))};
    }
    throw error{lost ? errc::no_reply : errc::procedure_failed,
                fmt::format("the detector did not take the setting, and is still at {}: try again",
                            where(move.from))};
  }
  throw error{errc::outcome_unknown,
              fmt::format("the setting was sent, but the detector answers neither at {} nor, as "
                          "before, at {}: check the wiring and try both",
                          where(move.to), where(move.from))};
}

}  // namespace

serial_settings with_channel(serial_settings line, baud_rate baud, data_format format) {
  line.baud = 2400U << static_cast<unsigned>(baud);
  line.parity = parity::none;
  if (format == data_format::format_8e1) line.parity = parity::even;
  if (format == data_format::format_8o1) line.parity = parity::odd;
  line.stop_bits = format == data_format::format_8n2 ? 2 : 1;
  return line;
}

bool is_channel_setting(std::uint16_t address) {
  return std::ranges::any_of(channel_registers, [address](const channel_words& channel) {
    return std::ranges::count(channel, address) != 0;
  });
}

task<reply> write_channel_setting(modbus::unit_session& unit, const command_info& command,
                                  request sent) {
  const auto move = co_await plan_move(unit, command.number, decode<raw_register>(sent.data).bits);
  if (!move) co_return co_await unit.access_registers(command, sent);
  // An interrupt must not strand the session between two places.
  co_await ignoring_interrupts(rehearse(unit, *move));
  co_await throw_if_interrupted();
  co_return co_await ignoring_interrupts(move_and_confirm(unit, command, sent, *move));
}

}  // namespace hart::ultima_opir5::detail

#include "transport/com_port_control.hpp"

#include <boost/endian/conversion.hpp>

namespace hart::detail {
namespace {

namespace telnet {
constexpr std::uint8_t end = 240;
constexpr std::uint8_t begin = 250;
constexpr std::uint8_t will = 251;
constexpr std::uint8_t will_not = 252;
constexpr std::uint8_t please = 253;
constexpr std::uint8_t please_not = 254;
constexpr std::uint8_t escape = 255;

constexpr std::uint8_t binary = 0;
constexpr std::uint8_t no_go_ahead = 3;
constexpr std::uint8_t com_port = 44;
constexpr std::array options{binary, no_go_ahead, com_port};
}  // namespace telnet

namespace com_port {
constexpr std::uint8_t baud = 1;
constexpr std::uint8_t data_bits = 2;
constexpr std::uint8_t parity = 3;
constexpr std::uint8_t stop_bits = 4;
constexpr std::uint8_t control = 5;
constexpr std::uint8_t line_state = 6;
constexpr std::uint8_t line_state_mask = 10;
constexpr std::uint8_t from_server = 100;  // Added to the command that is answered.

constexpr std::uint8_t no_flow_control = 1;
constexpr std::uint8_t dtr_on = 8;
constexpr std::uint8_t dtr_off = 9;
constexpr std::uint8_t parity_or_framing_error = 0x0C;
}  // namespace com_port

constexpr std::size_t most_parameters = 64;

}  // namespace

com_port_control::com_port_control(const serial_settings& wanted, bool check_parity)
    : wanted_{wanted}, check_parity_{check_parity} {
  for (const std::uint8_t option : telnet::options) {
    output_.insert(output_.end(), {telnet::escape, telnet::will, option});
    if (option != telnet::com_port)
      output_.insert(output_.end(), {telnet::escape, telnet::please, option});
  }
}

void com_port_control::send(byte_view characters) {
  for (const std::uint8_t byte : characters)
    output_.insert(output_.end(), byte == telnet::escape ? 2 : 1, byte);
}

void com_port_control::request(std::uint8_t command, const bytes& parameters) {
  output_.insert(output_.end(), {telnet::escape, telnet::begin, telnet::com_port, command});
  send(parameters);
  output_.insert(output_.end(), {telnet::escape, telnet::end});
  if (command <= com_port::stop_bits) unconfirmed_[command] = parameters;
}

void com_port_control::reconfigure(const serial_settings& wanted) {
  wanted_ = wanted;
  if (!agreed_) return;
  bytes baud(4);
  boost::endian::store_big_u32(baud.data(), wanted.baud);
  request(com_port::baud, baud);
  request(com_port::data_bits, {8});
  // The protocol counts none, odd and even from 1.
  request(com_port::parity, {static_cast<std::uint8_t>(static_cast<unsigned>(wanted.parity) + 1)});
  request(com_port::stop_bits, {static_cast<std::uint8_t>(wanted.stop_bits)});
  request(com_port::control, {com_port::no_flow_control});
  request(com_port::control, {wanted.dtr ? com_port::dtr_on : com_port::dtr_off});
  request(com_port::line_state_mask, {com_port::parity_or_framing_error});
}

com_port_control::input com_port_control::receive(byte_view from_server) {
  input found;
  for (const std::uint8_t byte : from_server) {
    if (state_ == state::option) {
      on_option(byte);
    } else if (state_ == state::command || state_ == state::parameter_command) {
      on_command(byte, found);
    } else if (byte == telnet::escape) {
      state_ = state_ == state::data ? state::command : state::parameter_command;
    } else if (state_ == state::data) {
      found.characters.push_back(byte);
    } else if (parameters_.size() < most_parameters) {
      parameters_.push_back(byte);
    }
  }
  return found;
}

void com_port_control::on_command(std::uint8_t byte, input& found) {
  const bool in_parameters = std::exchange(state_, state::data) == state::parameter_command;
  if (byte == telnet::escape && in_parameters) {
    if (parameters_.size() < most_parameters) parameters_.push_back(byte);
    state_ = state::parameters;
  } else if (byte == telnet::escape) {
    found.characters.push_back(byte);
  } else if (byte == telnet::end && in_parameters) {
    on_parameters(found);
  } else if (byte == telnet::begin) {
    parameters_.clear();
    state_ = state::parameters;
  } else if (byte >= telnet::will) {
    verb_ = byte;
    state_ = state::option;
  }
}

// What was asked for needs no answer, and all else is declined.
void com_port_control::on_option(std::uint8_t option) {
  state_ = state::data;
  if (std::ranges::find(telnet::options, option) == telnet::options.end()) {
    if (verb_ == telnet::will)
      output_.insert(output_.end(), {telnet::escape, telnet::please_not, option});
    if (verb_ == telnet::please)
      output_.insert(output_.end(), {telnet::escape, telnet::will_not, option});
  } else if (option == telnet::com_port && verb_ == telnet::please_not) {
    throw error{errc::port_unsuitable,
                "the server refuses RFC 2217: switch that on, or use tcp:// with its raw mode"};
  } else if (option == telnet::com_port && verb_ == telnet::please &&
             !std::exchange(agreed_, true)) {
    reconfigure(wanted_);
  }
}

void com_port_control::on_parameters(input& found) {
  if (parameters_.size() < 3 || parameters_[0] != telnet::com_port) return;
  const auto command = static_cast<std::uint8_t>(parameters_[1] - com_port::from_server);
  if (command == com_port::line_state && (parameters_[2] & com_port::parity_or_framing_error) != 0)
    found.line_error = true;
  const auto asked = unconfirmed_.extract(command);
  if (!asked || std::ranges::equal(asked.mapped(), byte_view{parameters_}.subspan(2))) return;
  if (command == com_port::parity && !check_parity_) return;
  constexpr std::array names{"speed", "data bits", "parity", "stop bits"};
  throw error{
      errc::port_unsuitable,
      fmt::format("the server's port did not keep the {} of {}{}", names.at(command - 1U), wanted_,
                  command == com_port::parity
                      ? ": if it is a pseudo-terminal, add `check_parity=false`"
                      : "")};
}

}  // namespace hart::detail

#pragma once

#include <hart/model/error.hpp>
#include <hart/transport/serial_settings.hpp>

#include <map>

namespace hart::detail {

/// The client's side of Telnet with RFC 2217's control of a serial port, without I/O.
class com_port_control {
 public:
  /// What came from the serial line.
  struct input {
    bytes characters;
    bool line_error = false;  ///< The server saw a parity or framing error among them.
  };

  /// Begins to negotiate. Unless `check_parity`, the server need not confirm that.
  com_port_control(const serial_settings& wanted, bool check_parity);

  /// Errors: throws `errc::port_unsuitable` if the server refuses the protocol or a setting.
  input receive(byte_view from_server);

  void send(byte_view characters);

  /// Asks for other settings; it is not `ready` until they are confirmed.
  void reconfigure(const serial_settings& wanted);

  /// What is to go to the server, after any of the above.
  [[nodiscard]] bytes take_output() { return std::exchange(output_, {}); }

  [[nodiscard]] bool ready() const noexcept { return agreed_ && unconfirmed_.empty(); }

 private:
  enum class state : std::uint8_t { data, command, option, parameters, parameter_command };

  void on_command(std::uint8_t byte, input& found);
  void on_option(std::uint8_t option);
  void on_parameters(input& found);
  void request(std::uint8_t command, const bytes& parameters);

  serial_settings wanted_;
  bool check_parity_;
  bool agreed_ = false;
  std::map<std::uint8_t, bytes> unconfirmed_;
  state state_ = state::data;
  std::uint8_t verb_ = 0;
  bytes parameters_;
  bytes output_;
};

}  // namespace hart::detail

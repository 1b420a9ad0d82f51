#pragma once

#include <hart/sim/fault.hpp>
#include <hart/sim/modbus_instrument.hpp>
#include <hart/transport/byte_stream.hpp>

namespace hart::sim {

/// An RS-485 bus with one master. A frame arrives whole, when its last bit has passed.
/// It is used on its scheduler only, which must outlive it and its port.
class modbus_bus {
 public:
  /// Unless `timed`, frames take no time.
  explicit modbus_bus(scheduler& clock, bool timed = true);

  /// Connects an instrument.
  modbus_instrument& add(std::unique_ptr<modbus_instrument> device);

  /// Makes an instrument from `arguments`, and connects it.
  template <std::derived_from<modbus_instrument> Instrument, class... Arguments>
  Instrument& add(Arguments&&... arguments) {
    return static_cast<Instrument&>(
        add(std::make_unique<Instrument>(std::forward<Arguments>(arguments)...)));
  }

  /// The master's port. It keeps the bus alive, and is heard only at an instrument's own settings.
  [[nodiscard]] std::unique_ptr<byte_stream> make_port(const serial_settings& settings);

  /// Serves the bus at true speed for as long as it lasts, and returns the link string to open. A
  /// pseudo-terminal has no speed, so it is heard at any. Errors: as `make_pseudo_terminal`.
  std::string serve_on_pseudo_terminal();

  /// Plans a fault, for the requests that `when` accepts or else for all. A damaged request draws
  /// silence, `busy` exception 06, and `delayed_response` exception 05.
  /// Errors: throws `errc::invalid_value` if `planned.when`, which is for HART, is set.
  void inject(fault planned, std::function<bool(const modbus::frame_view&)> when = {});

  /// Calls `hook` at the end of each request, in place of any earlier hook. It must not call
  /// `watch`, and lasts while any port keeps the bus alive.
  void watch(std::function<void(const modbus::frame_view&)> hook);

 private:
  class wiring;
  class port;
  class terminal;

  std::shared_ptr<wiring> wiring_;
  std::shared_ptr<terminal> terminal_;
};

}  // namespace hart::sim

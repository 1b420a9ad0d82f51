#pragma once

#include <hart/modbus/client.hpp>
#include <hart/sim/fault.hpp>
#include <hart/sim/modbus_instrument.hpp>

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

/// Whether `name`, which may have a scene, is that of a simulated Modbus instrument.
bool is_modbus_instrument(std::string_view name);

/// A bus with these instruments as units counted from 1.
/// Errors: throws `errc::unknown_name`; `errc::invalid_value` for too many or a HART instrument.
modbus_bus make_bus(scheduler& clock, const std::vector<std::string>& names, bool timed = true);

/// `base` with the scheme `sim:NAME[,NAME...]`, whose frames take no time unless `timing=wire`.
/// Each instrument's plugin is added, unless `base` has one of that name or type.
modbus::master_options modbus_options(modbus::master_options base);
/// The same for the default options.
modbus::master_options modbus_options();

/// A client on `bus`. `link_options` is what would follow the `?` of a link string.
modbus::client connect(event_loop& clock, modbus_bus& bus, std::string_view link_options = {},
                       modbus::master_options base = {});

}  // namespace hart::sim

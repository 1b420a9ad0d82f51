#pragma once

#include <hart/modbus/counters.hpp>
#include <hart/modbus/options.hpp>
#include <hart/modbus/requests.hpp>
#include <hart/transport/device.hpp>

namespace hart::modbus {

namespace detail {
class engine;
}

/// A Modbus RTU master whose calls block. It starts no thread. A lost port is opened again by the
/// next call. Errors: `error` is thrown, or returned by the `try_` forms.
class client {
 public:
  /// Opens the link, such as `modbus-rtu:/dev/ttyUSB0?baud=19200&format=8E1`.
  /// Errors: `errc::invalid_link`, and those of the port.
  explicit client(std::string_view link, master_options options = {});

  /// The same on the caller's loop, which must outlive the client and its devices.
  client(event_loop& loop, std::string_view link, master_options options = {});

  client(client&&) noexcept = default;
  client& operator=(client&&) = delete;
  ~client();

  /// Like the constructor, but returns the error.
  static result<client> try_open(std::string_view link, master_options options = {});

  /// Binds the plugin called `plugin_name`, or else any that recognises the unit.
  /// Errors: `errc::no_reply`; `errc::wrong_device` if it is not recognised.
  device identify(unit_address unit = {}, std::string_view plugin_name = {});

  /// Like `identify`, but returns the error.
  [[nodiscard]] result<device> try_identify(unit_address unit = {},
                                            std::string_view plugin_name = {});

  /// Sends any request to any unit, and returns the reply, though it be an exception.
  reply transact(unit_address unit, request sent);

  /// Like `transact`, but returns the error.
  [[nodiscard]] result<reply> try_transact(unit_address unit, request sent);

  /// Tries each address in turn, by reads alone.
  std::vector<scan_entry> scan(scan_options range = {});

  /// Like `scan`, but returns the error.
  [[nodiscard]] result<std::vector<scan_entry>> try_scan(scan_options range = {});

  /// From any thread: interrupts the call that is under way, or else the next. That call fails
  /// with `errc::cancelled`, unless its last frame is already on the wire.
  void interrupt() const;

  /// What the bus has seen so far. Sends nothing, and is not for another thread.
  [[nodiscard]] link_counters counters() const;

 private:
  client(std::shared_ptr<event_loop> loop, std::string_view link, master_options options);

  std::shared_ptr<hart::detail::blocking_runner> runner_;
  std::shared_ptr<detail::engine> engine_;
};

}  // namespace hart::modbus

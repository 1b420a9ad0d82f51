#pragma once

#include <hart/connection/options.hpp>
#include <hart/transport/device.hpp>

namespace hart {

/// The way in to any link: a HART loop, a Modbus bus or the simulator. It knows every instrument.
/// Its calls block. It starts no thread, and hears the link only during a call. A lost port is
/// opened again by the next call. Errors: `error` is thrown, or returned by the `try_` forms.
class connection {
 public:
  /// Opens a link such as `/dev/ttyUSB0`, `modbus-rtu:/dev/ttyUSB1`, `hartip://HOST` or
  /// `sim:xgardiq`. Errors: `errc::invalid_link`, and those of the port.
  explicit connection(std::string_view link, const connection_options& options);
  /// The same with the default options.
  explicit connection(std::string_view link);

  /// The same on the caller's loop, such as a `virtual_clock`, which must outlive the connection
  /// and its devices.
  connection(event_loop& loop, std::string_view link, const connection_options& options = {});

  connection(connection&& other) noexcept;
  connection& operator=(connection&&) = delete;
  /// Closes the link. Its devices then fail with `errc::closed`.
  ~connection();

  /// Like the constructor, but returns the error.
  static result<connection> try_open(std::string_view link, const connection_options& options = {});

  /// What a link speaks, without opening it. Errors: throws `errc::invalid_link`.
  static hart::protocol protocol_of(std::string_view link);

  /// Checks, without opening the link, that some device on it could match `wanted`.
  /// Errors: throws bad input.
  static void check_choice(std::string_view link, const device_choice& wanted,
                           const connection_options& options = {});

  /// What this link speaks.
  [[nodiscard]] hart::protocol protocol() const noexcept;

  /// Finds a device, as in `device({.address = 3})` or `device({.tag = "GD-101"})`.
  /// Errors: bad input, with nothing sent, if no device could match; `errc::no_reply`;
  /// `errc::wrong_device` if it is not of the plugin that was named.
  hart::device device(const device_choice& wanted);
  /// Finds the device at the first address: 0 on HART, and 1 on Modbus.
  hart::device device();

  /// Like `device`, but returns the error.
  [[nodiscard]] result<hart::device> try_device(const device_choice& wanted = {});

  /// Tries each address in turn, by reads alone.
  std::vector<scan_result> scan(const scan_range& range = {});

  /// Like `scan`, but returns the error.
  [[nodiscard]] result<std::vector<scan_result>> try_scan(const scan_range& range = {});

  /// Passes on bursts until `on_burst` returns false or `span` has passed.
  /// Errors: `errc::invalid_link` on Modbus, which has no bursts.
  void listen(burst_handler on_burst, duration span = duration::max());

  /// Like `listen`, but returns the error.
  [[nodiscard]] result<void> try_listen(burst_handler on_burst, duration span = duration::max());

  /// Sends any request to a Modbus unit that no plugin need know, or with 0 to all of them.
  /// Errors: `errc::invalid_link` on HART, where `device().transact` reaches any device.
  reply transact(unsigned unit, request sent);

  /// Like `transact`, but returns the error.
  [[nodiscard]] result<reply> try_transact(unsigned unit, request sent);

  /// From any thread: interrupts the call that is under way, or else the next. That call fails
  /// with `errc::cancelled`, unless its last frame is already on the wire.
  void interrupt() const;

  /// What the link has seen so far. Sends nothing, and is not for another thread.
  [[nodiscard]] connection_counters counters() const;

 private:
  connection(const std::shared_ptr<event_loop>& loop, std::string_view link,
             const connection_options& options);

  std::shared_ptr<detail::blocking_runner> runner_;
  std::shared_ptr<const detail::either_link> link_;
};

}  // namespace hart

#pragma once

#include <hart/commands/universal.hpp>
#include <hart/link/counters.hpp>
#include <hart/master/discovery.hpp>
#include <hart/master/options.hpp>
#include <hart/transport/device.hpp>

namespace hart {

namespace detail {
class engine;
}

/// A HART master whose calls block. It starts no thread, and hears the loop only during a call.
/// A lost port is opened again by the next call. Errors: `error` is thrown, or returned by the
/// `try_` forms.
class client {
 public:
  /// Opens the link, such as `/dev/ttyUSB0?master=secondary`.
  /// Errors: `errc::invalid_link`, `port_not_found`, `port_denied`, `port_in_use`,
  /// `port_unsuitable`.
  explicit client(std::string_view link, master_options options = {});

  /// The same on the caller's loop, such as a `virtual_clock`, which must outlive the client and
  /// its devices.
  client(event_loop& loop, std::string_view link, master_options options = {});

  client(client&&) noexcept = default;
  client& operator=(client&&) = delete;
  ~client();

  /// Like the constructor.
  static result<client> try_open(std::string_view link, master_options options = {});

  /// Finds a device, and binds the plugin called `plugin_name`, or else the one of its type.
  /// Errors: `errc::no_reply`; `errc::wrong_device` if the device is another plugin's.
  device identify(const device_selector& selector, std::string_view plugin_name = {});

  /// Like `identify`, but returns the error.
  [[nodiscard]] result<device> try_identify(const device_selector& selector,
                                            std::string_view plugin_name = {});

  /// Tries each polling address in turn.
  std::vector<scan_entry> scan(scan_options range = {});

  /// Like `scan`, but returns the error.
  [[nodiscard]] result<std::vector<scan_entry>> try_scan(scan_options range = {});

  /// Passes on bursts until `on_burst` returns false or `span` has passed. Sends nothing on a loop;
  /// over HART-IP it subscribes for that time.
  void listen(burst_handler on_burst, duration span = duration::max());

  /// Like `listen`, but returns the error.
  [[nodiscard]] result<void> try_listen(burst_handler on_burst, duration span = duration::max());

  /// From any thread: interrupts the call that is under way, or else the next. That call fails
  /// with `errc::cancelled`, unless its last frame is already on the wire.
  void interrupt() const;

  /// What the link has seen so far. Sends nothing, and is not for another thread.
  [[nodiscard]] link_counters counters() const;

 private:
  client(std::shared_ptr<event_loop> loop, std::string_view link, master_options options);

  std::shared_ptr<detail::blocking_runner> runner_;
  std::shared_ptr<detail::engine> engine_;
};

}  // namespace hart

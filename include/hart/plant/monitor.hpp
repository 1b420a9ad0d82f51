#pragma once

#include <hart/master/options.hpp>
#include <hart/modbus/options.hpp>
#include <hart/plant/plant_file.hpp>

namespace hart::plant {

/// Which device a sample or change is of.
struct origin {
  std::string loop;    ///< Its name; no two loops share one.
  std::string link;    ///< Without its options.
  std::string target;  ///< The address, tag or unique id that was asked for.
  std::string device;  ///< The name of its plugin; empty until it has answered.
};

/// What a device has just said, or that it has not.
struct sample {
  std::optional<error> failure{};  ///< If set, nothing else is known.
  std::vector<reading> values{};
  status_report status{};
  bool from_burst = false;  ///< Then `status` is that of the last poll.
};

/// What has changed: whether a device answers, which one does, its health, its process alarms, its
/// configuration flag or counter, or its sensor's gas or unit.
enum class change_kind : std::uint8_t { contact, identity, health, alarm, configuration, sensor };
BOOST_DESCRIBE_ENUM(change_kind, contact, identity, health, alarm, configuration, sensor)

/// Something about a device that is no longer as it was.
struct change {
  change_kind kind = change_kind::contact;
  std::string before;  ///< Empty if nothing was known.
  std::string after;
};

/// What a `monitor` needs besides its plant. Its hooks run on its scheduler, and must not throw.
/// None is called once the monitor is destroyed, which `on_sample` and `on_change` may do.
struct monitor_options {
  /// For each link of that protocol, which is opened read-only. To know the instruments, set the
  /// plugins of both to `all_plugins()`.
  master_options hart{};
  modbus::master_options modbus{};
  /// What a link speaks, if it does not begin with `modbus-rtu:`. By default HART.
  std::function<protocol(const link_string&)> protocol_of{};

  std::function<void(const origin&, const sample&)> on_sample{};
  std::function<void(const origin&, const change&)> on_change{};
};

/// Polls every loop of a plant, side by side and by reads alone, for as long as it lives. A link or
/// device that fails is reported and tried again. It is used on its scheduler only, which must
/// outlive it, and run once more afterwards to release the links.
class monitor {
 public:
  /// Errors: throws bad input, naming its line, before any link is opened.
  monitor(scheduler& clock, const plant_file& plant, monitor_options options);
  monitor(const monitor&) = delete;
  monitor& operator=(const monitor&) = delete;
  ~monitor();

 private:
  std::vector<canceller> stops_;
};

/// Where a device belongs in an overview, the most urgent first.
enum class urgency : std::uint8_t {
  alarm,
  blind,     ///< It is lost, its values are invalid, or an alarm may be hidden.
  troubled,  ///< Its health is not good, or a relay may still be latched.
  calm,
};
BOOST_DESCRIBE_ENUM(urgency, alarm, blind, troubled, calm)

/// How urgent a device is, by its latest sample.
urgency urgency_of(const sample& taken);

/// A record of the origin's four members, then `error`, `source`, `values`, and those of the
/// status. After a failure, all that follow `error` are null.
value to_value(const origin& source, const sample& taken);

/// A record of the origin's four members, then `change`, `before` and `after`.
value to_value(const origin& source, const change& noticed);

/// As in "compressor house / 0".
inline std::string to_string(const origin& shown) {
  return printable(shown.loop + " / " + shown.target);
}

/// The status and the values, or else the failure.
inline std::string to_string(const sample& shown) {
  return shown.failure ? printable(shown.failure->what())
                       : fmt::format("{}: {}", shown.status, fmt::join(shown.values, ", "));
}

/// As in "alarm: none -> gas".
inline std::string to_string(const change& shown) {
  return printable(fmt::format("{}: {}{}{}", shown.kind, shown.before,
                               shown.before.empty() ? "" : " -> ", shown.after));
}

}  // namespace hart::plant

template <>
struct fmt::formatter<hart::plant::origin>
    : hart::detail::to_string_formatter<hart::plant::origin> {};

template <>
struct fmt::formatter<hart::plant::sample>
    : hart::detail::to_string_formatter<hart::plant::sample> {};

template <>
struct fmt::formatter<hart::plant::change>
    : hart::detail::to_string_formatter<hart::plant::change> {};

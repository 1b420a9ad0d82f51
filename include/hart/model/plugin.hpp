#pragma once

#include <hart/model/command.hpp>
#include <hart/model/event.hpp>
#include <hart/model/health.hpp>
#include <hart/model/procedure.hpp>
#include <hart/model/reading.hpp>
#include <hart/model/safety.hpp>

namespace hart {

/// What a restore does with a setting. It writes those of the middle four only if asked to.
enum class setting_kind : std::uint8_t {
  ordinary,
  address,
  line,  ///< Speed, format, preambles and burst mode.
  calibration,
  output,      ///< Whatever moves an output at once.
  must_match,  ///< Never written: if it differs, the backup does not suit the device.
};
BOOST_DESCRIBE_ENUM(setting_kind, ordinary, address, line, calibration, output, must_match)

/// A part of a device's configuration; never a live value, a counter or a password. Make one with
/// `<hart/model/setting.hpp>`; one with only a name and a kind cannot be read back.
struct setting {
  std::string name;  ///< snake_case. Backups hold it, so it stays for good, as do its fields.
  setting_kind kind = setting_kind::ordinary;
  std::function<task<value>(session&)> read{};  ///< Sends only reads.
  /// A value from a file, as `read` would give it. Throws if it has the wrong shape.
  std::function<value(const value&)> load{};
  /// Gets the present value, the wanted one and the HART revision. Throws if the device could not
  /// take the wanted value.
  std::function<void(const value&, const value&, unsigned)> check{};
  /// Gets the present value, then the wanted. Empty if no command writes it.
  std::function<task<>(session&, const value&, const value&)> write{};
  /// If set, says whether the change from the present to the wanted value counts as `output`.
  std::function<bool(const value&, const value&)> moves_output{};
  /// Another setting and its value, if `write` first brings that about, so that a plan shows it.
  /// Without a value, it names a setting whose planned change goes first if the write is
  /// restricted.
  std::optional<named_value> needs{};
  /// Writing it can neither end a gas or flame alarm nor reload a relay, as with a tag.
  bool harmless_in_alarm = false;
  /// If set, gets a record of all present settings, and says whether this one now feeds a
  /// controller in automatic. A change then counts as `output`.
  std::function<bool(const value&)> feeds_controller{};
  /// Fields of other settings, as in "level.unit", that give this one's numbers their meaning. They
  /// change together with it or not at all.
  std::vector<std::string> depends_on{};
  /// If set, gets the wanted value, and says in sentences what follows from it, if that may
  /// surprise.
  std::function<std::string(const value&)> consequence{};
};

/// All that is known of one type of instrument. To write one, start from `generic_plugin()`.
struct plugin {
  device_model model;
  std::string_view title;  ///< The product's name, for people.
  std::vector<any_command> commands;

  /// A record of identity, tag and range. These three send only reads.
  std::function<task<value>(session&)> info;
  /// The process values, the most important first.
  std::function<task<std::vector<reading>>(session&)> read;
  std::function<task<status_report>(session&)> status;

  /// All its logs, newest first, by reads alone. Empty if it keeps none.
  std::function<task<std::vector<event>>(session&)> events{};

  std::vector<any_procedure> procedures{};

  /// In an order in which the device accepts them.
  std::vector<setting> settings{};

  /// If set, runs a restore's `work` with the device open to writes, and closes it on every way
  /// out. `wanted` is a record of the settings that may be written.
  std::function<task<>(session&, attendant&, value wanted, task<> work)> while_writable{};

  /// For Modbus, which has no command 0: whether the unit is of this type, by reads alone.
  std::function<task<bool>(session&)> recognise{};

  /// If set, typed commands go through this instead of straight to the link: for checks that need
  /// the device, and for commands that take several requests.
  std::function<task<reply>(session&, const command_info&, request)> carry_out{};

  /// For a device that also flags its current as fixed for other reasons, such as an inhibit:
  /// whether it is a test current. The generic `look` asks it, and only if the flag is set.
  std::function<task<bool>(session&)> holds_test_current{};

  /// What the guard needs to know, by as few reads as possible. The second argument is null at
  /// first, and then the last result, from which thresholds may be copied. The generic plugin's,
  /// and an empty one, derive all from `status`.
  std::function<task<safety_state>(session&, const safety_state*)> look{};

  /// If set, releases latched alarms. The guard calls it only for what a test has latched.
  std::function<task<>(session&)> acknowledge{};

  /// The procedure with this name.
  /// Errors: throws `errc::unknown_name`, listing the names.
  [[nodiscard]] const any_procedure& procedure_named(std::string_view name) const;

  /// Adds commands in order of number, each in place of any with the same number. On Modbus, where
  /// a register's read and write share its number, in place of any with the same name.
  void add(const std::vector<any_command>& more);

  /// The first command with this number, or null.
  [[nodiscard]] const any_command* find(std::uint16_t number) const noexcept;

  /// The command with this name or decimal number.
  /// Errors: throws `errc::unknown_name`, with any names that are near.
  [[nodiscard]] const any_command& command_named(std::string_view name_or_number) const;
};

/// The plugins that a program knows. Copies are cheap, and share them.
class registry {
 public:
  /// Adds a plugin in place of any with the same name.
  /// Errors: throws `errc::invalid_value` if it lacks a name or a function, or if another
  /// plugin has its device type.
  registry& add(plugin added);

  /// The same for a plugin of another registry, which both then share.
  registry& add(std::shared_ptr<const plugin> added);

  /// The plugin with this name; never null.
  /// Errors: throws `errc::unknown_name`, listing the names.
  [[nodiscard]] std::shared_ptr<const plugin> named(std::string_view name) const;

  /// The HART plugin of this expanded device type; failing that, one that suits any device; or
  /// null.
  [[nodiscard]] std::shared_ptr<const plugin> for_type(std::uint16_t type) const noexcept;

  /// Like `for_type`, or the plugin called `name` if that is not empty.
  /// Errors: throws `errc::unknown_name`; `errc::wrong_device` if the named plugin is for Modbus,
  /// or if `type` is another plugin's and the named one does not suit any device.
  [[nodiscard]] std::shared_ptr<const plugin> bind(std::uint16_t type, std::string_view name) const;

  /// In the order of adding.
  [[nodiscard]] std::span<const std::shared_ptr<const plugin>> all() const noexcept {
    return plugins_;
  }

 private:
  std::vector<std::shared_ptr<const plugin>> plugins_;
};

}  // namespace hart

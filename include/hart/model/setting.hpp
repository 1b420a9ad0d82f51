#pragma once

#include <hart/model/session.hpp>

// For writing a plugin's list of settings, which drives backup, diff and restore.
namespace hart {

namespace detail {

// A struct with one field is stored as that field's value.
value stored_form(message_ref fields);
void load_stored(message_ref fields, const value& stored);

template <described Fields>
Fields from_stored(const value& stored) {
  Fields loaded{};
  load_stored(loaded, stored);
  return loaded;
}

/// What a setting needs to know of the type of its fields.
struct stored_type {
  message_maker with_fields = nullptr;
  std::string (*consequence)(const value& stored) = nullptr;
};

template <described Fields>
std::string consequence_of_stored(const value& stored) {
  return from_stored<Fields>(stored).consequence();
}

template <described Fields>
inline constexpr stored_type stored_type_of{&with_default<Fields>};

template <described Fields>
  requires has_consequence<Fields>
inline constexpr stored_type stored_type_of<Fields>{&with_default<Fields>,
                                                    &consequence_of_stored<Fields>};

/// Reads and writes a setting. One such class costs far less to compile than a `std::function`
/// and a coroutine for each of its jobs.
class setting_access {
 public:
  virtual ~setting_access() = default;

  /// Once the task has ended, `stored_from` takes its outcome.
  [[nodiscard]] virtual untyped_task read(session& device) const = 0;
  [[nodiscard]] virtual value stored_from(void* outcome) const = 0;
  [[nodiscard]] virtual task<> write(session& device, const value& present,
                                     const value& wanted) const = 0;
};

template <described Fields>
struct access_by_functions final : setting_access {
  access_by_functions(std::function<task<Fields>(session&)>& read,
                      std::function<task<>(session&, Fields, Fields)>& write)
      : reader{std::move(read)}, writer{std::move(write)} {}

  [[nodiscard]] untyped_task read(session& device) const override { return reader(device); }
  [[nodiscard]] value stored_from(void* outcome) const override {
    return stored_form(*static_cast<Fields*>(outcome));
  }
  [[nodiscard]] task<> write(session& device, const value& present,
                             const value& wanted) const override {
    return writer(device, from_stored<Fields>(present), from_stored<Fields>(wanted));
  }

  std::function<task<Fields>(session&)> reader;
  std::function<task<>(session&, Fields, Fields)> writer;
};

template <described Fields, command Read, class Convert>
struct access_by_commands final : setting_access {
  access_by_commands(const Read& read, const Convert& conversion)
      : asked(read), convert(conversion) {}

  [[nodiscard]] untyped_task read(session& device) const override { return device.execute(asked); }
  [[nodiscard]] value stored_from(void* outcome) const override {
    const typename Read::reply& answered = *static_cast<response<typename Read::reply>*>(outcome);
    Convert conversion = convert;
    Fields found = conversion(answered);
    return stored_form(found);
  }
  [[nodiscard]] task<> write([[maybe_unused]] session& device, const value& /*present*/,
                             [[maybe_unused]] const value& wanted) const override {
    if constexpr (command<Fields>) {
      return {device.execute(from_stored<Fields>(wanted)), nullptr};
    } else {
      throw error{errc::read_only, "no command writes this setting"};
    }
  }

  Read asked;
  Convert convert;
};

setting setting_of(std::string name, setting_kind kind, const stored_type& type, bool writable,
                   std::unique_ptr<setting_access> access);
task<> run_if_different(value present, value wanted, untyped_task work);

}  // namespace detail

/// Sends a typed request, and drops its reply.
template <command Command>
task<> send(session& device, Command typed) {
  return {device.execute(typed), nullptr};
}

/// Sends `wanted` unless it has the same fields as `present`: for a setting of several commands.
template <command Command>
task<> send_if_changed(session& device, Command present, Command wanted) {
  return detail::run_if_different(to_value(present), to_value(wanted), device.execute(wanted));
}

/// A setting that is stored as the fields of a struct, whose limits are checked before a restore
/// begins. `write` gets the present fields and then the wanted; leave it out if there is no way.
template <described Fields>
setting make_setting(std::string name, setting_kind kind,
                     std::function<task<Fields>(session&)> read,
                     std::function<task<>(session&, Fields, Fields)> write = {}) {
  const bool writable = static_cast<bool>(write);
  std::unique_ptr<detail::setting_access> access{
      new detail::access_by_functions<Fields>{read, write}};
  return detail::setting_of(std::move(name), kind, detail::stored_type_of<Fields>, writable,
                            std::move(access));
}

/// A setting that one command reads. `convert` turns its reply into what is stored; if that is a
/// command, it writes the setting too.
template <command Read, class Convert>
setting setting_from(std::string name, Read asked, Convert convert,
                     setting_kind kind = setting_kind::ordinary) {
  using stored = std::remove_cvref_t<std::invoke_result_t<Convert, const typename Read::reply&>>;
  std::unique_ptr<detail::setting_access> access{
      new detail::access_by_commands<stored, Read, Convert>{asked, convert}};
  return detail::setting_of(std::move(name), kind, detail::stored_type_of<stored>, command<stored>,
                            std::move(access));
}

/// The same, where the reply is stored as it is.
template <command Read>
setting setting_from(std::string name, Read asked, setting_kind kind = setting_kind::ordinary) {
  return setting_from(std::move(name), asked, std::identity{}, kind);
}

}  // namespace hart

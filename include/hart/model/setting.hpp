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

template <described Fields>
task<value> read_stored(task<Fields> reading) {
  Fields found = co_await reading;
  co_return stored_form(found);
}

template <described Fields, command Read, class Convert>
task<Fields> read_converted(session& device, Read asked, Convert convert) {
  const auto answered = co_await device.execute(asked);
  co_return convert(static_cast<const typename Read::reply&>(answered));
}

}  // namespace detail

/// Sends a typed request, and drops its reply.
template <command Command>
task<> send(session& device, Command typed) {
  co_await device.execute(typed);
}

/// Sends `wanted` unless it has the same fields as `present`: for a setting of several commands.
template <command Command>
task<> send_if_changed(session& device, Command present, Command wanted) {
  if (to_json(to_value(present)) != to_json(to_value(wanted))) co_await device.execute(wanted);
}

/// A setting that is stored as the fields of a struct, whose limits are checked before a restore
/// begins. `write` gets the present fields and then the wanted; leave it out if there is no way.
template <described Fields>
setting make_setting(std::string name, setting_kind kind,
                     std::function<task<Fields>(session&)> read,
                     std::function<task<>(session&, Fields, Fields)> write = {}) {
  setting made{std::move(name), kind};
  made.read = [read](session& device) { return detail::read_stored(read(device)); };
  made.load = [](const value& stored) {
    auto loaded = detail::from_stored<Fields>(stored);
    return detail::stored_form(loaded);
  };
  if (!write) return made;
  made.check = [](const value& /*present*/, const value& stored, unsigned revision) {
    encode(detail::from_stored<Fields>(stored), revision);
  };
  if constexpr (detail::has_consequence<Fields>) {
    made.consequence = [](const value& stored) {
      return detail::from_stored<Fields>(stored).consequence();
    };
  }
  made.write = [write](session& device, const value& present, const value& wanted) {
    return write(device, detail::from_stored<Fields>(present), detail::from_stored<Fields>(wanted));
  };
  return made;
}

/// A setting that one command reads. `convert` turns its reply into what is stored; if that is a
/// command, it writes the setting too.
template <command Read, class Convert>
setting setting_from(std::string name, Read asked, Convert convert,
                     setting_kind kind = setting_kind::ordinary) {
  using stored = std::remove_cvref_t<std::invoke_result_t<Convert, const typename Read::reply&>>;
  std::function<task<>(session&, stored, stored)> write;
  if constexpr (command<stored>) {
    write = [](session& device, stored /*present*/, stored wanted) { return send(device, wanted); };
  }
  const auto read = [asked, convert](session& device) {
    return detail::read_converted<stored>(device, asked, convert);
  };
  return make_setting<stored>(std::move(name), kind, read, write);
}

/// The same, where the reply is stored as it is.
template <command Read>
setting setting_from(std::string name, Read asked, setting_kind kind = setting_kind::ordinary) {
  return setting_from(std::move(name), asked, std::identity{}, kind);
}

}  // namespace hart

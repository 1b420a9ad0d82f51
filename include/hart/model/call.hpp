#pragma once

#include <hart/model/plugin.hpp>

// Requests for commands that are chosen at run time. Nothing here sends anything.
namespace hart {

/// A request, with what to tell the user before it is sent.
struct prepared_call {
  request sent;
  std::optional<any_command> command{};  ///< Empty only for a raw request that the plugin lacks.
  value values{value::record{}};         ///< The fields of the request.
  /// What it will bring about, in sentences; empty if the command's summary says it all.
  std::string consequence{};
};

/// The checked request for `session::call`, of the command with this name or decimal number. A
/// Modbus register's read and write share one number, and then any value chooses the write.
/// Errors: throws as `plugin::command_named` and `parse`; `errc::invalid_value` for a value for a
/// register that is read-only.
prepared_call prepare_call(const plugin& owner, std::string_view name_or_number,
                           const arguments& typed, unsigned revision = 0);

/// A HART request for `session::transact`, whose data is not checked. If the plugin knows the
/// command, the request gets that command's effect in place of its own.
prepared_call prepare_raw(const plugin& owner, request sent, unsigned revision = 0);

/// The request, with asterisks for data that may be secret.
inline std::string to_string(const prepared_call& shown) {
  request sent = shown.sent;
  sent.secret = sent.secret || (shown.command && shown.command->carries_password());
  return to_string(sent);
}

}  // namespace hart

template <>
struct fmt::formatter<hart::prepared_call>
    : hart::detail::to_string_formatter<hart::prepared_call> {};

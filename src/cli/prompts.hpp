#pragma once

#include <hart/model/message.hpp>
#include <hart/model/text.hpp>
#include <hart/model/value.hpp>

#include "cli/invocation.hpp"

namespace hart::cli {

/// Whether someone is at a terminal.
bool can_ask();

bool is_yes(std::string_view answer);

/// Refuses what could never be confirmed, so that no link need be opened for it.
/// Errors: throws `errc::read_only`, or `errc::invalid_value` without a terminal or `--yes`.
void check_permitted(const invocation& given, effect risk, std::string_view what);

/// Returns if the request is a read, or the user agrees. The question names `what`, the device that
/// has been identified, and the `consequence`; under `--yes`, a line on standard error does.
/// Errors: as above, or if they decline.
void confirm(const invocation& given, effect risk, std::string_view what,
             std::string_view consequence = {});

/// A command or procedure with its values, as `what` for `confirm`.
std::string with_values(std::string_view name, const value& values);

/// From `HART_PASSWORD` (`HART_NEW_PASSWORD` for a field named `new...`), or else a prompt.
password ask_password(std::string_view field);

}  // namespace hart::cli

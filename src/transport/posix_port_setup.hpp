#pragma once

#include <hart/transport/serial_port.hpp>

#include <termios.h>

#include <optional>
#include <string>
#include <string_view>

namespace hart::detail {

/// A raw terminal mode for `settings`, in which bad characters are marked.
/// Errors: throws `errc::invalid_link` for a speed or a number of stop bits that ports lack.
termios mode_for(const serial_settings& settings);

/// Names the first setting that differs. `tcsetattr` succeeds if it could make any one change.
std::optional<std::string_view> setting_not_kept(const termios& wanted, const termios& kept);

/// What went wrong and what to try, when opening or locking `path` set `errno` to `number`.
error open_failure(const std::string& path, int number);

/// Says that `path` is something other than a serial port.
error not_a_port(const std::string& path);

}  // namespace hart::detail

#include "cli/prompts.hpp"

#include <hart/model/codec.hpp>

#include "cli/terminal.hpp"

#include <termios.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>

namespace hart::cli {
namespace {

std::optional<std::string> ask(const std::string& question) {
  std::cerr << question << std::flush;
  std::string answer;
  if (!std::getline(std::cin, answer)) return std::nullopt;
  return answer;
}

}  // namespace

bool can_ask() { return isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0; }

bool is_yes(std::string_view answer) { return answer == "y" || answer == "Y" || answer == "yes"; }

void check_permitted(const invocation& given, effect risk, std::string_view what) {
  if (risk == effect::read) return;
  if (given.read_only)
    throw error{errc::read_only, fmt::format("{} is no read, and --read-only is set", what)};
  if (!given.yes && !can_ask()) {
    throw error{
        errc::invalid_value,
        fmt::format("{} changes the device: add --yes to send it without a terminal", what)};
  }
}

std::string with_values(std::string_view name, const value& values) {
  const std::string shown = to_string(values);
  return shown.empty() ? std::string{name} : fmt::format("{} ({})", name, shown);
}

void confirm(const invocation& given, effect risk, std::string_view what,
             std::string_view consequence) {
  check_permitted(given, risk, what);
  if (risk == effect::read) return;
  const std::string understood =
      given.name_device ? fmt::format("{} on {}", what, given.name_device()) : std::string{what};
  const std::string follows = consequence.empty() ? "" : ' ' + printable(consequence);
  if (given.yes) {
    report(fmt::format("Going ahead with {}.{}", understood, follows));
    return;
  }
  const auto answer =
      ask(fmt::format("Go ahead with {}? It changes the device.{} [y/N] ", understood, follows));
  if (!answer) throw error{errc::cancelled};
  if (!is_yes(*answer)) throw error{errc::invalid_value, "not confirmed, so not sent"};
}

password ask_password(std::string_view field) {
  const char* variable = field.starts_with("new") ? "HART_NEW_PASSWORD" : "HART_PASSWORD";
  if (const char* given = std::getenv(variable)) return password{given};
  termios before{};
  if (!can_ask() || tcgetattr(STDIN_FILENO, &before) != 0) {
    throw error{errc::invalid_value, fmt::format("a password is needed: set {}", variable)};
  }
  termios hidden = before;
  hidden.c_lflag = (hidden.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
  tcsetattr(STDIN_FILENO, TCSAFLUSH, &hidden);
  const auto answer = ask(fmt::format("{}: ", field));
  tcsetattr(STDIN_FILENO, TCSAFLUSH, &before);
  if (!answer) throw error{errc::cancelled};
  return password{*answer};
}

}  // namespace hart::cli

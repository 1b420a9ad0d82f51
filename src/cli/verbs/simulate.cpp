#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>
#include <hart/transport/event_loop.hpp>

#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_simulate(const invocation& given) {
  if (given.words.empty()) {
    throw error{errc::invalid_value, fmt::format("simulate needs the names of instruments: {}",
                                                 fmt::join(sim::instrument_names(), ", "))};
  }
  const auto clock = make_event_loop();
  bool interrupted = false;
  const auto signals =
      watch_stop_signals(*clock, [&interrupted](int /*signal*/) { interrupted = true; });
  std::optional<sim::loop> wire;
  std::optional<sim::modbus_bus> bus;
  const std::string link =
      sim::is_modbus_instrument(given.words.front())
          ? bus.emplace(sim::make_bus(*clock, given.words)).serve_on_pseudo_terminal()
          : sim::serve_on_pseudo_terminal(wire.emplace(sim::make_loop(*clock, given.words)));
  print(given.json ? to_json({value::record{{"link", {link}}}}) : link);
  while (!interrupted && clock->run_one()) {
  }
  return exit_code::interrupted;
}

}  // namespace

verb simulate_verb() {
  return {"simulate", "Serves instruments on a new pseudo-terminal, and prints its link",
          run_simulate, "The instruments, which get the addresses from 0 up (Modbus: from 1)"};
}

}  // namespace hart::cli

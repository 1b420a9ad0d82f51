#include <hart/sim/links.hpp>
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
  sim::loop wire = sim::make_loop(*clock, given.words);
  const std::string link = sim::serve_on_pseudo_terminal(wire);
  print(given.json ? to_json({value::record{{"link", {link}}}}) : link);
  while (!interrupted && clock->run_one()) {
  }
  return exit_code::interrupted;
}

}  // namespace

verb simulate_verb() {
  return {"simulate", "Serves instruments on a new pseudo-terminal, and prints its link",
          run_simulate, "The instruments, which get the polling addresses from 0 up"};
}

}  // namespace hart::cli

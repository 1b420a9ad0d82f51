#include <hart/sim/links.hpp>
#include <hart/transport/pseudo_terminal.hpp>

#include "catalogue/catalogue.hpp"
#include "links/hart/channels.hpp"
#include "model/fields/typed_text.hpp"
#include "sim/direct_channel.hpp"

namespace hart::sim {
namespace {

std::unique_ptr<hart::detail::channel> open_simulated(scheduler& clock, link_string& link) {
  const auto names = hart::detail::split_at_commas(link.target());
  const bool burst = link.flag("burst", false);
  if (link.choice("timing", false, {{"instant", false}, {"wire", true}})) {
    return hart::detail::token_passing_over(clock, make_loop(clock, names, burst).make_port(),
                                            link);
  }
  const auto role =
      link.choice("master", master_role::primary,
                  {{"primary", master_role::primary}, {"secondary", master_role::secondary}});
  return detail::make_direct_channel(clock, detail::make_instruments(names, burst, clock.now()),
                                     role);
}

}  // namespace

loop make_loop(scheduler& clock, const std::vector<std::string>& names, bool burst) {
  loop made{clock};
  for (auto& device : detail::make_instruments(names, burst, clock.now())) {
    made.add(std::move(device));
  }
  return made;
}

std::string serve_on_pseudo_terminal(loop& wire) {
  auto terminal = make_pseudo_terminal(wire.clock());
  std::string path = terminal->path();
  wire.serve(std::move(terminal));
  return path;
}

master_options options(master_options base) {
  base.internal_schemes["sim"] = open_simulated;
  detail::add_missing_plugins(base.plugins);
  return base;
}

master_options options() { return options(master_options{}); }

client connect(event_loop& clock, loop& wire, std::string_view link_options, master_options base) {
  if (&clock != &wire.clock()) {
    throw error{errc::invalid_value, "the simulated loop runs on another clock"};
  }
  base.schemes["sim"] =
      stream_opener{[&wire](scheduler&, link_string&) { return wire.make_port(); }};
  return client{clock, fmt::format("sim:loop{}{}", link_options.empty() ? "" : "?", link_options),
                std::move(base)};
}

}  // namespace hart::sim

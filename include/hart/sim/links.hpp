#pragma once

#include <hart/client.hpp>
#include <hart/sim/loop.hpp>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace hart::sim {

/// The names that `make_instrument` and `sim:` take.
std::vector<std::string_view> instrument_names();

/// The instrument called `name`, with a device id and tags that follow from its polling address.
/// A scene may follow the name: `xgardiq+alarm`, `generic+fault`.
/// Errors: throws `errc::unknown_name`, listing the names; `errc::invalid_value` if the instrument
/// cannot have that address.
std::unique_ptr<instrument> make_instrument(std::string_view name, polling_address address = {});

/// A loop with these instruments at addresses counted from 0. `burst` starts the first bursting.
/// Errors: as `make_instrument`; `errc::invalid_value` for no name, or if it cannot burst.
loop make_loop(scheduler& clock, const std::vector<std::string>& names, bool burst = false);

/// Serves `wire` at true speed for as long as it lasts, and returns the link string to open.
/// Errors: as `make_pseudo_terminal`.
std::string serve_on_pseudo_terminal(loop& wire);

/// `base` with the scheme `sim:NAME[,NAME...]`, whose instruments answer at once. Its options are
/// `master`, `burst=true`, and `timing=wire` for a true `loop` and every option of a serial link's
/// token passing. Each instrument's plugin is added, unless `base` has one of that name or type.
master_options options(master_options base);
/// The same for the default options.
master_options options();

/// A client on a new port of `wire`, which runs on `clock`. `link_options` is what would follow
/// the `?` of a link string, such as `master=secondary&retries=0`.
client connect(event_loop& clock, loop& wire, std::string_view link_options = {},
               master_options base = {});

}  // namespace hart::sim

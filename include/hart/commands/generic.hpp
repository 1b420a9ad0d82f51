#pragma once

#include <hart/model/plugin.hpp>

namespace hart {

/// The plugin that suits any HART device, and that an instrument's plugin starts from. It has the
/// universal and common-practice commands, and judges health by the standard status bits.
plugin generic_plugin();

/// These settings of the generic plugin, in this order, or else all: `tag`, `long_tag`, `message`,
/// `assembly_number`, `assignments`, `unit`, `other_variables`, `transfer_function`, `range`,
/// `damping`, `switches`, `sensor_serial`, `current_trim`, `reply_preambles`, `burst` and
/// `polling_address`. Errors: throws `errc::unknown_name`.
std::vector<setting> standard_settings(std::initializer_list<std::string_view> names = {});

}  // namespace hart

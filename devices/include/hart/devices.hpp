#pragma once

#include <hart/model/plugin.hpp>

namespace hart {

/// `generic` and the plugin of every instrument, for `master_options::plugins`.
registry all_plugins();

}  // namespace hart

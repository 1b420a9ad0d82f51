#pragma once

#include <hart/model/plugin.hpp>

namespace hart {

/// The plugin that suits any HART device, and that an instrument's plugin starts from. It has the
/// universal and common-practice commands, and judges health by the standard status bits.
plugin generic_plugin();

}  // namespace hart

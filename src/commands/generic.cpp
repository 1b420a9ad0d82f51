#include <hart/commands/common_practice.hpp>
#include <hart/commands/generic.hpp>
#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"

namespace hart {

plugin generic_plugin() {
  plugin generic{.model = {"generic"},
                 .title = "Any HART device",
                 .info = detail::generic_info,
                 .read = detail::generic_read,
                 .status = detail::generic_status};
  generic.add(universal_commands());
  generic.add(common_practice_commands());
  return generic;
}

}  // namespace hart

#include <hart/commands/common_practice.hpp>
#include <hart/commands/gateway.hpp>
#include <hart/commands/generic.hpp>
#include <hart/commands/procedures.hpp>
#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"

namespace hart {

plugin generic_plugin() {
  plugin generic{.model = {"generic"},
                 .title = "Any HART device",
                 .info = detail::generic_info,
                 .read = detail::generic_read,
                 .status = detail::generic_status,
                 .procedures = {any_procedure::of<loop_test>(), any_procedure::of<trim_current>(),
                                any_procedure::of<set_clock>()}};
  generic.look = detail::generic_look;
  generic.settings = standard_settings();
  generic.add(universal_commands());
  generic.add(common_practice_commands());
  generic.add(command_list<read_io_capabilities, poll_sub_device, forward_to_sub_device,
                           read_sub_device>());
  return generic;
}

}  // namespace hart

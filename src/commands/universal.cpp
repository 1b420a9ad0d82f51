#include <hart/commands/universal.hpp>

namespace hart {

std::string write_polling_address::consequence() const {
  if (loop_current_enabled.value_or(address == 0)) return {};
  return "This parks the loop current, usually at 4 mA. The control system will then see neither "
         "the process nor an alarm in it.";
}

std::vector<any_command> universal_commands() {
  return command_list<
      read_unique_identifier, read_primary_variable, read_loop_current, read_dynamic_variables,
      write_polling_address, read_loop_configuration, read_classifications, read_device_variables,
      identify_by_tag, read_message, read_tag, read_transducer_limits, read_output_information,
      read_assembly_number, write_message, write_tag, write_assembly_number, read_long_tag,
      identify_by_long_tag, write_long_tag, reset_configuration_changed, read_additional_status>();
}

}  // namespace hart

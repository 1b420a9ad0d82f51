#include "sim/device_state.hpp"

namespace hart::sim {
namespace {

// Places in the reply to command 48.
constexpr std::size_t extended_status_byte = 6;
constexpr std::size_t standard_status_byte = 8;
constexpr std::uint8_t simulation_active = 0x01;
constexpr std::uint8_t configuration_locked = 0x80;

}  // namespace

identity detail::device_state::identify() const {
  return {.device_type = settings.device_type,
          .request_preambles = settings.request_preambles,
          .hart_revision = static_cast<std::uint8_t>(settings.hart_revision),
          .device_revision = settings.device_revision,
          .software_revision = settings.software_revision,
          .hardware_revision = settings.hardware_revision,
          .device_id = settings.device_id,
          .reply_preambles = settings.reply_preambles,
          .last_variable_code = static_cast<std::uint8_t>(settings.variables.size() - 1),
          .change_counter = change_counter,
          .extended_status = extended_flags(),
          .manufacturer = settings.manufacturer,
          .distributor = settings.manufacturer,
          .profile = device_profile::process_device};
}

flags<extended_status> detail::device_state::extended_flags() const {
  const bytes status = device.additional_status();
  if (status.size() <= extended_status_byte) return {};
  return {status[extended_status_byte]};
}

std::uint8_t detail::device_state::status_for(bool primary_master) {
  master_flags& master = flags_of(primary_master);
  const bytes status = device.additional_status();
  // A condition that has ended is news again when it returns.
  if (status != master.acknowledged_status) master.acknowledged_status.clear();
  const bool any_set = std::any_of(status.begin(), status.end(), std::identity{});

  using enum device_status;
  flags<device_status> generic;
  generic.set(malfunction, failed)
      .set(configuration_changed, master.configuration_changed)
      .set(cold_start, master.cold_start)
      .set(more_status_available, any_set && master.acknowledged_status.empty())
      .set(loop_current_fixed, parked() || fixed_current.has_value())
      .set(loop_current_saturated, saturated());
  for (std::uint8_t variable = 0; has_variable(variable); ++variable) {
    if (!out_of_limits(variable)) continue;
    generic.set(variable == settings.assignments[0] ? primary_variable_out_of_limits
                                                    : other_variable_out_of_limits);
  }
  return device.status_byte(generic).bits;
}

bytes generic_device::additional_status() const {
  bytes status = state_->additional_status;
  if (settings().hart_revision < 7) return status.empty() ? bytes(standard_status_byte) : status;

  status.resize(std::max(status.size(), standard_status_byte + 1));
  for (const auto& entry : state_->paths) {
    if (entry.second.simulated) status[standard_status_byte] |= simulation_active;
  }
  if (state_->lock != lock_mode::unlock) status[standard_status_byte] |= configuration_locked;
  return status;
}

void generic_device::set_additional_status(bytes status) {
  state_->additional_status = std::move(status);
}

void generic_device::set_malfunction(bool failed) { state_->failed = failed; }

void generic_device::mark_configuration_changed() {
  ++state_->change_counter;
  for (detail::master_flags& master : state_->masters) master.configuration_changed = true;
}

}  // namespace hart::sim

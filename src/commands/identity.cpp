#include <hart/commands/identity.hpp>

namespace hart {

std::uint16_t identity::manufacturer_id() const noexcept {
  return hart_revision >= 7 ? manufacturer.value_or(0)
                            : static_cast<std::uint16_t>(device_type >> 8U);
}

void identity::describe(fields& field) {
  field.padding(1, 254);
  field("device_type", device_type);
  field("request_preambles", request_preambles);
  field("hart_revision", hart_revision);
  field("device_revision", device_revision);
  field("software_revision", software_revision);
  field("hardware_revision", hardware_revision, {.mask = 0xF8, .shared = true});
  field("signalling", signalling, {.mask = 0x07});
  field("flags", flags);
  field("device_id", device_id, {.size = 3});
  // Revision 0 is a blank identity, whose fields are all listed.
  const bool blank = hart_revision == 0 && !field.bytes_left();
  if (hart_revision < 6 && !blank) return;
  field("reply_preambles", reply_preambles);
  field("last_variable_code", last_variable_code);
  field("change_counter", change_counter);
  field("extended_status", extended_status);
  if (hart_revision < 7 && !blank) return;
  field("manufacturer", manufacturer);
  field("distributor", distributor);
  field("profile", profile);
}

}  // namespace hart

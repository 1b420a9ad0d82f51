#include <hart/commands/additional_status.hpp>

namespace hart {

void additional_status::describe(fields& field) {
  const unsigned revision = field.revision() == 0 ? 7 : field.revision();
  field("device_specific", device_specific, {.encoding = encoding::hex});
  if (revision >= 6) field("extended_status", extended_status);
  if (revision >= 7) {
    field("operating_mode", operating_mode);
    field("status_0", status_0);
    field("status_1", status_1);
    field("saturated_channels", saturated_channels);
    field("status_2", status_2);
    field("status_3", status_3);
    field("fixed_channels", fixed_channels);
  }
  field("more", more, {.encoding = encoding::hex});
}

}  // namespace hart

#include <hart/devices/fl4000h/settings.hpp>

#include <algorithm>
#include <cmath>

namespace hart::fl4000h {

std::optional<operating_mode> mode_of(float primary_variable) noexcept {
  const bool is_code = primary_variable >= 0 && primary_variable <= 255 &&
                       primary_variable == std::floor(primary_variable);
  if (!is_code) return std::nullopt;
  return operating_mode{static_cast<std::uint8_t>(primary_variable)};
}

bool signals_flame(operating_mode mode) noexcept {
  using enum operating_mode;
  return (mode >= warning && mode <= warning_and_alarm_latched) ||
         mode == warning_latched_and_alarm;
}

void unit_options::describe(fields& field) {
  field("sensitivity", sensitivity, {.mask = 0x03, .shared = true});
  if (field.on_wire()) {
    using std::chrono::seconds;
    constexpr std::array delays{seconds{10}, seconds{14}, seconds{8}, seconds{0}};
    auto code = static_cast<std::uint8_t>(std::ranges::find(delays, alarm_delay) - delays.begin());
    field.require(code < delays.size(),
                  "alarm_delay must be 0, 8, 10 or 14 s here: write_alarm_delay takes others");
    field("alarm_delay", code, {.mask = 0x0C, .shared = true});
    if (code < delays.size()) alarm_delay = delays.at(code);
  } else {
    field("alarm_delay", alarm_delay, {.only = {0, 8, 10, 14}});
  }
  field("alarm_latching", alarm_latching, {.mask = 0x10, .shared = true});
  field("warning_latching", warning_latching, {.mask = 0x20, .shared = true});
  field("alarm_energised", alarm_energised, {.mask = 0x40, .shared = true});
  field("warning_energised", warning_energised, {.mask = 0x80});
  if (!field.on_wire()) field.derived("raw", encode_reply(*this).front());
}

}  // namespace hart::fl4000h

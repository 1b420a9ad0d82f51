#include <hart/devices/ultima_opir5.hpp>

namespace hart::ultima_opir5 {
namespace {

constexpr const char* gas_check_holds =
    "The relays will be disabled, and the control system will see 1.5 mA on both outputs.";

template <class Relay>
std::string relay_in_words(const char* title, const Relay& relay) {
  return fmt::format("The {} relay will trip at {} % of full scale, {}, and be {} without gas.",
                     title, relay.level, relay.latching ? "latch" : "not latch",
                     relay.energised ? "energised" : "de-energised");
}

}  // namespace

std::string zero_consent::consequence() const {
  return fmt::format("The detector will raise no alarm meanwhile, and {}.",
                     path_clear ? "any gas that it reads now will read as zero from then on"
                                : "its zero needs a path that is free of gas");
}

std::string gas_check::consequence() { return gas_check_holds; }

std::string write_mode::consequence() const {
  if (mode == operating_mode::run) {
    return "Any zero, alignment or gas check will end, and the relays will follow the gas again.";
  }
  if (mode == operating_mode::gas_check) {
    return fmt::format("{} No alarm is raised until `call write_mode run`.", gas_check_holds);
  }
  return "The detector will raise no alarm meanwhile, and any gas in the path will read as zero "
         "from then on.";
}

std::string reset_alarms::consequence() {
  return "Every latched relay will be released, even if a real alarm latched it.";
}

std::string write_lel_alarm::consequence() const { return relay_in_words("LEL·m alarm", *this); }

std::string write_lel_warning::consequence() const {
  return relay_in_words("LEL·m warning", *this);
}

std::string write_ppm_warning::consequence() const {
  return relay_in_words("ppm·m warning", *this);
}

}  // namespace hart::ultima_opir5

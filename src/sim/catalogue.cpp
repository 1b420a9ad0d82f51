#include "sim/catalogue.hpp"

#include <hart/sim/generic_device.hpp>
#include <hart/sim/links.hpp>

#include "excalibur_7000/sim/scenes.hpp"
#include "fl4000h/sim/scenes.hpp"
#include "observer_i/sim/scenes.hpp"
#include "xgardiq/sim/xgardiq_scenes.hpp"

#include <array>

namespace hart::sim {
namespace {

struct catalogue_entry {
  std::string_view name;
  std::unique_ptr<instrument> (*make)(polling_address, std::string_view scene);
};

template <unsigned Revision>
std::unique_ptr<instrument> make_generic(polling_address address, std::string_view scene) {
  const unsigned serial = address.number + 1;
  auto made = std::make_unique<generic_device>(
      generic_options{.revision = Revision,
                      .device_id = serial,
                      .address = address,
                      .tag = fmt::format("PT-{}", 100 + serial),
                      .long_tag = fmt::format("Simulated transmitter {}", serial)});
  detail::check_scene(scene, {"fault"});
  made->set_malfunction(scene == "fault");
  return made;
}

constexpr std::array catalogue{
    catalogue_entry{"generic", make_generic<7>},
    catalogue_entry{"generic-5", make_generic<5>},
    catalogue_entry{"generic-6", make_generic<6>},
    catalogue_entry{"fl4000h", detail::make_fl4000h},
    catalogue_entry{"excalibur-7000", detail::make_excalibur_7000},
    catalogue_entry{"observer-i", detail::make_observer_i},
    catalogue_entry{"xgardiq", detail::make_xgardiq},
};

// The one-byte form of command 109, which every revision takes.
void start_bursting(instrument& device, std::string_view name, time_point now) {
  constexpr std::array<std::uint8_t, 1> on{1};
  device.answer({.command = 109, .data = on}, now);
  if (device.bursting()) return;
  throw error{errc::invalid_value, fmt::format("the simulated {} has no burst mode", name)};
}

}  // namespace

std::vector<std::string_view> instrument_names() {
  std::vector<std::string_view> names;
  names.reserve(catalogue.size());
  for (const catalogue_entry& entry : catalogue) names.push_back(entry.name);
  return names;
}

std::unique_ptr<instrument> make_instrument(std::string_view name, polling_address address) {
  const auto plus = name.find('+');
  const std::string_view scene = plus == std::string_view::npos ? "" : name.substr(plus + 1);
  for (const catalogue_entry& entry : catalogue) {
    if (entry.name == name.substr(0, plus)) return entry.make(address, scene);
  }
  throw error{errc::unknown_name,
              fmt::format("there is no simulated instrument {}: the names are {}", in_quotes(name),
                          fmt::join(instrument_names(), ", "))};
}

void detail::check_scene(std::string_view scene, std::initializer_list<std::string_view> known) {
  if (scene.empty() || std::ranges::find(known, scene) != known.end()) return;
  throw error{errc::unknown_name,
              fmt::format("this simulated instrument has no scene {}: it has +{}", in_quotes(scene),
                          fmt::join(known, ", +"))};
}

detail::instruments detail::make_instruments(const std::vector<std::string>& names, bool burst,
                                             time_point now) {
  if (names.empty() || names.size() > polling_address::highest + 1) {
    throw error{errc::invalid_value,
                fmt::format("a simulated loop takes 1 to {} instruments, not {}",
                            polling_address::highest + 1, names.size())};
  }
  instruments made;
  for (const std::string& name : names) {
    made.push_back(make_instrument(name, {static_cast<unsigned>(made.size())}));
  }
  if (burst) start_bursting(*made.front(), names.front(), now);
  return made;
}

}  // namespace hart::sim

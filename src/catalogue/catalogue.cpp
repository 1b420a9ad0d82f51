#include "catalogue/catalogue.hpp"

#include <hart/devices.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>

#include "instrument_list.hpp"
#include "sim/scene.hpp"

#include <array>

namespace hart::sim {
namespace detail {

#define HART_DECLARE_SIMULATOR(folder, ...) \
  std::unique_ptr<instrument> make_##folder(polling_address address, std::string_view scene);
HART_EACH_HART_INSTRUMENT(HART_DECLARE_SIMULATOR)

#define HART_DECLARE_MODBUS_SIMULATOR(folder, ...)                            \
  std::unique_ptr<modbus_instrument> make_##folder(modbus::unit_address unit, \
                                                   std::string_view scene);
HART_EACH_MODBUS_INSTRUMENT(HART_DECLARE_MODBUS_SIMULATOR)

}  // namespace detail

namespace {

struct catalogue_entry {
  std::string_view name;
  std::unique_ptr<instrument> (*make)(polling_address, std::string_view scene);
};

struct modbus_entry {
  std::string_view name;
  std::unique_ptr<modbus_instrument> (*make)(modbus::unit_address, std::string_view scene);
};

template <unsigned Revision>
std::unique_ptr<instrument> make_generic(polling_address address, std::string_view scene) {
  const unsigned serial = address.number + 1;
  auto made = std::make_unique<generic_device>(
      generic_options{.hart_revision = Revision,
                      .device_id = serial,
                      .address = address,
                      .tag = fmt::format("PT-{}", 100 + serial),
                      .long_tag = fmt::format("Simulated transmitter {}", serial)});
  detail::check_scene(scene, {"fault"});
  made->set_malfunction(scene == "fault");
  return made;
}

#define HART_ENTRY(folder, name, ...) catalogue_entry{name, detail::make_##folder},
constexpr std::array catalogue{
    catalogue_entry{"generic", make_generic<7>}, catalogue_entry{"generic-5", make_generic<5>},
    catalogue_entry{"generic-6", make_generic<6>}, HART_EACH_HART_INSTRUMENT(HART_ENTRY)};

#define HART_MODBUS_ENTRY(folder, name) modbus_entry{name, detail::make_##folder},
constexpr std::array modbus_catalogue{HART_EACH_MODBUS_INSTRUMENT(HART_MODBUS_ENTRY)};

// The name before a `+`, and the scene behind it.
std::pair<std::string_view, std::string_view> split_scene(std::string_view typed) {
  const auto plus = typed.find('+');
  return {typed.substr(0, plus), plus == std::string_view::npos ? "" : typed.substr(plus + 1)};
}

[[noreturn]] void refuse_name(std::string_view name) {
  const auto names = instrument_names();
  if (std::ranges::find(names, name) != names.end()) {
    throw error{
        errc::invalid_value,
        fmt::format("{} speaks the other protocol: HART and Modbus instruments need a link each",
                    name)};
  }
  throw error{errc::unknown_name,
              fmt::format("there is no simulated instrument {}: the names are {}", in_quotes(name),
                          fmt::join(names, ", "))};
}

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
  names.reserve(catalogue.size() + modbus_catalogue.size());
  for (const catalogue_entry& entry : catalogue) names.push_back(entry.name);
  for (const modbus_entry& entry : modbus_catalogue) names.push_back(entry.name);
  return names;
}

std::unique_ptr<instrument> make_instrument(std::string_view name, polling_address address) {
  const auto [kind, scene] = split_scene(name);
  for (const catalogue_entry& entry : catalogue) {
    if (entry.name == kind) return entry.make(address, scene);
  }
  refuse_name(kind);
}

bool is_modbus_instrument(std::string_view name) {
  return std::ranges::count(modbus_catalogue, split_scene(name).first, &modbus_entry::name) != 0;
}

modbus_bus make_bus(scheduler& clock, const std::vector<std::string>& names, bool timed) {
  if (names.empty() || names.size() > modbus::unit_address::highest) {
    throw error{errc::invalid_value,
                fmt::format("a simulated bus takes 1 to {} instruments, not {}",
                            modbus::unit_address::highest, names.size())};
  }
  modbus_bus made{clock, timed};
  for (unsigned unit = 1; const std::string& name : names) {
    const auto [kind, scene] = split_scene(name);
    const auto* const entry = std::ranges::find(modbus_catalogue, kind, &modbus_entry::name);
    if (entry == modbus_catalogue.end()) refuse_name(kind);
    made.add(entry->make({unit++}, scene));
  }
  return made;
}

void detail::add_missing_plugins(registry& known) {
  const registry built_in = all_plugins();
  for (const auto& each : built_in.all()) {
    const device_model& model = each->model;
    const bool has_one = std::ranges::any_of(known.all(), [&model](const auto& held) {
      return held->model.name == model.name ||
             (held->model.type == model.type && held->model.protocol == model.protocol);
    });
    if (!has_one) known.add(each);
  }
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

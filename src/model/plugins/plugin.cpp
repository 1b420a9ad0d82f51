#include <hart/model/plugin.hpp>

#include "model/fields/typed_text.hpp"

namespace hart {

void plugin::add(const std::vector<any_command>& more) {
  for (const any_command& added : more) {
    std::erase_if(commands, [&](const any_command& each) {
      return model.protocol == protocol::hart ? each.info.number == added.info.number
                                              : each.info.name == added.info.name;
    });
    const auto place = std::find_if(commands.begin(), commands.end(), [&](const any_command& each) {
      return each.info.number > added.info.number;
    });
    commands.insert(place, added);
  }
}

const any_command* plugin::find(std::uint16_t number) const noexcept {
  const auto found =
      std::find_if(commands.begin(), commands.end(),
                   [number](const any_command& each) { return each.info.number == number; });
  return found == commands.end() ? nullptr : &*found;
}

const any_command& plugin::command_named(std::string_view name_or_number) const {
  constexpr std::size_t most_suggestions = 6;
  const std::string wanted = detail::normal_name(name_or_number);
  std::vector<std::string_view> near;
  for (const any_command& each : commands) {
    if (each.info.name == wanted || std::to_string(each.info.number) == wanted) return each;
    if (near.size() < most_suggestions && each.info.name.find(wanted) != std::string_view::npos) {
      near.push_back(each.info.name);
    }
  }
  throw error{
      errc::unknown_name,
      fmt::format("{} has no command {}: {}", model.name, in_quotes(name_or_number),
                  near.empty() ? fmt::format("see `hartctl commands --device {}`", model.name)
                               : fmt::format("did you mean {}?", fmt::join(near, ", ")))};
}

const any_procedure& plugin::procedure_named(std::string_view name) const {
  std::vector<std::string_view> names;
  for (const any_procedure& each : procedures) {
    if (detail::normal_name(each.info.name) == detail::normal_name(name)) return each;
    names.push_back(each.info.name);
  }
  throw error{errc::unknown_name,
              fmt::format("{} has no procedure {}: it has {}", model.name, in_quotes(name),
                          names.empty() ? "none" : fmt::to_string(fmt::join(names, ", ")))};
}

registry& registry::add(plugin added) {
  return add(std::make_shared<const plugin>(std::move(added)));
}

registry& registry::add(std::shared_ptr<const plugin> added) {
  if (!added || added->model.name.empty() || !added->info || !added->read || !added->status) {
    throw error{errc::invalid_value,
                "a plugin needs a name and its info, read and status functions"};
  }
  for (const auto& known : plugins_) {
    if (known->model.type == added->model.type && known->model.protocol == added->model.protocol &&
        known->model.name != added->model.name) {
      throw error{errc::invalid_value, fmt::format("{} and {} have the same device type",
                                                   known->model.name, added->model.name)};
    }
  }
  std::erase_if(plugins_,
                [&](const auto& known) { return known->model.name == added->model.name; });
  plugins_.push_back(std::move(added));
  return *this;
}

std::shared_ptr<const plugin> registry::named(std::string_view name) const {
  std::vector<std::string_view> names;
  for (const auto& known : plugins_) {
    if (detail::normal_name(known->model.name) == detail::normal_name(name)) return known;
    names.push_back(known->model.name);
  }
  throw error{errc::unknown_name, fmt::format("there is no device {}: the devices are {}",
                                              in_quotes(name), fmt::join(names, ", "))};
}

std::shared_ptr<const plugin> registry::for_type(std::uint16_t type) const noexcept {
  std::shared_ptr<const plugin> fallback;
  for (const auto& known : plugins_) {
    if (known->model.protocol != protocol::hart) continue;
    if (known->model.type == type) return known;
    if (known->model.type == 0) fallback = known;
  }
  return fallback;
}

std::shared_ptr<const plugin> registry::bind(std::uint16_t type, std::string_view name) const {
  auto recognised = for_type(type);
  if (name.empty()) return recognised;
  auto chosen = named(name);
  if (chosen->model.protocol != protocol::hart) {
    throw error{errc::wrong_device, fmt::format("{} needs a modbus-rtu: link", chosen->model.name)};
  }
  if (recognised && recognised != chosen && recognised->model.type != 0 &&
      chosen->model.type != 0) {
    throw error{errc::wrong_device, fmt::format("the device identifies itself as {}, not {}",
                                                recognised->model.name, chosen->model.name)};
  }
  return chosen;
}

}  // namespace hart

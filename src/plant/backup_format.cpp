#include <hart/plant/backup.hpp>

#include "plant/json_document.hpp"

namespace hart::plant {
namespace {

constexpr std::string_view backup_format_name = "hart-backup";

struct stored_identity {
  std::uint16_t device_type = 0;
  std::uint32_t device_id = 0;
  std::uint8_t hart_revision = 0;

  void describe(fields& field) {
    field("device_type", device_type);
    field("device_id", device_id);
    field("hart_revision", hart_revision);
  }
};

class backup_reader {
 public:
  explicit backup_reader(std::string_view json)
      : document_{detail::parse_json(json, backup::deepest_nesting)} {}

  backup read(const registry& plugins) {
    try {
      check_format();
      backup loaded{plugins.named(take<std::string>("device", "text"))};
      const auto known =
          from_value<stored_identity>({take<value::record>("identity", "an object")});
      loaded.identity = {known.device_type,
                         known.device_id,
                         known.hart_revision,
                         {},
                         loaded.plugin->model.protocol};
      read_settings(loaded);
      for (const auto& [name, reason] : take<value::record>("not_read", "an object")) {
        place_ = "/not_read/" + name;
        loaded.not_read.push_back({name, as<std::string>(reason, name, "text")});
      }
      return loaded;
    } catch (const error& fault) {
      throw document_.at(place_, fault);
    }
  }

 private:
  template <class Type>
  static const Type& as(const value& member, std::string_view name, std::string_view kind) {
    const auto* held = std::get_if<Type>(&member.data);
    if (held == nullptr)
      throw error{errc::invalid_value, fmt::format("{} must be {}", in_quotes(name), kind)};
    return *held;
  }

  template <class Type>
  const Type& take(const std::string& name, std::string_view kind) {
    place_ = '/' + name;
    const value* member = document_.root.find(name);
    if (member == nullptr)
      throw error{errc::invalid_value,
                  fmt::format("this is no backup: it lacks {}", in_quotes(name))};
    return as<Type>(*member, name, kind);
  }

  // The version comes first, since a later one may have other keys.
  void check_format() {
    if (take<std::string>("format", "text") != backup_format_name)
      throw error{errc::invalid_value, "this is no backup: its format is another"};
    const std::int64_t version = take<std::int64_t>("version", "a whole number");
    if (version != backup::format_version) {
      throw error{errc::invalid_value,
                  fmt::format("it has version {}, and this libhart reads version {}{}", version,
                              backup::format_version,
                              version > backup::format_version ? ": use a newer one" : "")};
    }
    constexpr std::array keys{"format", "version", "device", "identity", "settings", "not_read"};
    for (const named_value& member : std::get<value::record>(document_.root.data)) {
      place_ = '/' + member.name;
      if (std::find(keys.begin(), keys.end(), member.name) != keys.end()) continue;
      throw error{errc::unknown_name, fmt::format("there is no key {}: the keys are {}",
                                                  in_quotes(member.name), fmt::join(keys, ", "))};
    }
  }

  void read_settings(backup& loaded) {
    const std::vector<setting>& known = loaded.plugin->settings;
    const value given{take<value::record>("settings", "an object")};
    for (const named_value& member : std::get<value::record>(given.data)) {
      place_ = "/settings/" + member.name;
      const auto found = std::ranges::find(known, member.name, &setting::name);
      if (found != known.end() && found->load) continue;
      throw error{errc::unknown_name,
                  fmt::format("{} has no setting {} to store", loaded.plugin->model.name,
                              in_quotes(member.name))};
    }
    for (const setting& each : known) {
      place_ = "/settings/" + each.name;
      try {
        if (const value* stored = given.find(each.name))
          loaded.settings.push_back({each.name, each.load(*stored)});
      } catch (const error& fault) {
        throw error{fault.code(), fmt::format("in {}: {}", each.name, fault)};
      }
    }
  }

  detail::json_document document_;
  std::string place_;
};

}  // namespace

std::string to_json(const backup& saved) {
  value::record not_read;
  for (const auto& [name, reason] : saved.not_read) not_read.push_back({name, {reason}});
  const stored_identity known{saved.identity.device_type, saved.identity.device_id,
                              static_cast<std::uint8_t>(saved.identity.hart_revision)};
  return detail::indented_json({value::record{{"format", {std::string{backup_format_name}}},
                                              {"version", {std::int64_t{backup::format_version}}},
                                              {"device", {std::string{saved.plugin->model.name}}},
                                              {"identity", hart::to_value(known)},
                                              {"settings", {saved.settings}},
                                              {"not_read", {std::move(not_read)}}}});
}

backup parse_backup(std::string_view json, const registry& plugins) {
  return backup_reader{json}.read(plugins);
}

}  // namespace hart::plant

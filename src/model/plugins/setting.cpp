#include <hart/model/setting.hpp>

namespace hart::detail {
namespace {

std::optional<std::string> sole_field(message_ref fields) {
  const value shown = show_fields(fields, 0);
  const auto& members = std::get<value::record>(shown.data);
  if (members.size() != 1) return std::nullopt;
  const std::string& name = members.front().name;
  for (const field_info& each : list_fields(fields)) {
    if (each.name != name && !each.name.starts_with(name + '.')) return std::nullopt;
  }
  return name;
}

task<value> read_stored(std::shared_ptr<const setting_access> access, untyped_task reading) {
  co_await reading;
  co_return access->stored_from(reading.outcome_address());
}

}  // namespace

value stored_form(message_ref fields) {
  value shown = show_fields(fields, 0);
  const auto sole = sole_field(fields);
  return sole ? *shown.find(*sole) : shown;
}

void load_stored(message_ref fields, const value& stored) {
  const auto sole = sole_field(fields);
  load_fields(fields, sole ? value{value::record{{*sole, stored}}} : stored, 0);
}

setting setting_of(std::string name, setting_kind kind, const stored_type& type, bool writable,
                   std::unique_ptr<setting_access> access) {
  const std::shared_ptr<const setting_access> shared = std::move(access);
  setting made{std::move(name), kind};
  made.read = [shared](session& device) { return read_stored(shared, shared->read(device)); };
  made.load = [type](const value& stored) {
    value loaded;
    type.with_fields([&](message_ref fields) {
      load_stored(fields, stored);
      loaded = stored_form(fields);
    });
    return loaded;
  };
  if (!writable) return made;
  made.check = [type](const value& /*present*/, const value& stored, unsigned revision) {
    type.with_fields([&](message_ref fields) {
      load_stored(fields, stored);
      encode_fields(fields, revision, true);
    });
  };
  made.consequence = type.consequence;
  made.write = [shared](session& device, const value& present, const value& wanted) {
    return shared->write(device, present, wanted);
  };
  return made;
}

task<> run_if_different(value present, value wanted, untyped_task work) {
  if (to_json(present) != to_json(wanted)) co_await work;
}

}  // namespace hart::detail

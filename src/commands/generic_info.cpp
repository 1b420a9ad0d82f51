#include <hart/commands/universal.hpp>

#include "commands/generic_reports.hpp"

namespace hart::detail {
namespace {

value number(std::int64_t count) { return {count}; }

value::record identity_of(const identity& found, std::string_view plugin_name) {
  const std::string_view maker = manufacturer_name(found.manufacturer_id());
  return {{"device", {std::string{plugin_name}}},
          {"manufacturer", maker.empty() ? value{} : value{std::string{maker}}},
          {"manufacturer_id", number(found.manufacturer_id())},
          {"device_type", number(found.device_type)},
          {"device_id", number(found.device_id)},
          {"unique_id", {to_string(found.long_address())}},
          {"hart_revision", number(found.hart_revision)},
          {"device_revision", number(found.device_revision)},
          {"software_revision", number(found.software_revision)},
          {"hardware_revision", number(found.hardware_revision)}};
}

// Under `group`, or else among the other members.
template <command Command>
task<> add_reply(session& device, value::record& info, const char* group = nullptr) {
  const auto answered = co_await device.unless_refused(Command{});
  if (!answered) co_return;
  const value shown = to_value(*answered);
  if (group != nullptr) {
    info.push_back({group, shown});
  } else {
    const auto& members = std::get<value::record>(shown.data);
    info.insert(info.end(), members.begin(), members.end());
  }
}

}  // namespace

task<value> generic_info(session& device) {
  const auto found = co_await device.execute(read_unique_identifier{});
  value::record info = identity_of(found, device.plugin().model.name);
  co_await add_reply<read_tag>(device, info);
  if (found.hart_revision >= 6) co_await add_reply<read_long_tag>(device, info);
  co_await add_reply<read_message>(device, info);
  co_await add_reply<read_assembly_number>(device, info);
  co_await add_reply<read_output_information>(device, info, "output");
  co_await add_reply<read_transducer_limits>(device, info, "transducer");
  co_return value{std::move(info)};
}

}  // namespace hart::detail

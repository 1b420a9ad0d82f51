#include <hart/model/device_choice.hpp>

namespace hart {

device_choice scan_result::choice() const {
  if (sub_device) return {.uid = uid};
  return {.address = address};
}

value to_value(const scan_result& found) {
  const auto number = [](const auto& known) {
    return known ? value{std::int64_t{*known}} : value{};
  };
  return {value::record{{"address", {std::int64_t{found.address}}},
                        {"sub_device", number(found.sub_device)},
                        {"device", detail::text_or_null(found.device)},
                        {"manufacturer", detail::text_or_null(found.manufacturer)},
                        {"device_type", number(found.device_type)},
                        {"unique_id", detail::text_or_null(found.uid)},
                        {"hart_revision", number(found.hart_revision)},
                        {"tag", detail::text_or_null(found.tag)},
                        {"problem", detail::text_or_null(found.problem)}}};
}

}  // namespace hart

#include <hart/model/reading.hpp>
#include <hart/model/text.hpp>

namespace hart {

value to_value(const reading& measured) {
  return {
      value::record{{"name", {measured.name}},
                    {"value", {measured.value.data}},
                    {"unit", hart::detail::text_or_null(measured.value.unit)},
                    {"quality", measured.quality ? value{name_of(*measured.quality)} : value{}}}};
}

std::string to_string(const reading& measured) {
  const variable_quality quality = measured.quality.value_or(variable_quality::good);
  return fmt::format("{} {}{}", printable(measured.name), measured.value,
                     quality == variable_quality::good ? "" : fmt::format(" ({})", quality));
}

}  // namespace hart

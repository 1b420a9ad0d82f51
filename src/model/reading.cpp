#include <hart/model/reading.hpp>
#include <hart/model/text.hpp>

namespace hart {

value to_value(const reading& measured) {
  return {value::record{{"name", {measured.name}},
                        {"value", {measured.value.data}},
                        {"unit", hart::detail::text_or_null(measured.value.unit)},
                        {"quality", hart::detail::text_or_null(measured.quality)}}};
}

std::string to_string(const reading& measured) {
  const bool plain = measured.quality.empty() || measured.quality == "good";
  return fmt::format("{} {}{}", printable(measured.name), measured.value,
                     plain ? "" : fmt::format(" ({})", printable(measured.quality)));
}

}  // namespace hart

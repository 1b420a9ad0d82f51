#include <hart/model/text.hpp>
#include <hart/model/value.hpp>

#include "model/text/charset.hpp"

#include <cmath>

namespace hart {
namespace {

template <class... Cases>
struct overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
overloaded(Cases...) -> overloaded<Cases...>;

template <class Items, class Show>
std::string joined(const Items& items, std::string_view separator, Show show) {
  std::string all;
  for (const auto& item : items) {
    if (&item != items.data()) all += separator;
    all += show(item);
  }
  return all;
}

// A record of a unit and a value reads best as "12.5 %LEL".
std::optional<std::string> as_quantity(const value::record& members) {
  if (members.size() != 2 || members[0].name != "unit" || members[1].name != "value") {
    return std::nullopt;
  }
  const std::string number = to_string(members[1].value);
  const auto* symbol = std::get_if<std::string>(&members[0].value.data);
  if (symbol == nullptr) return fmt::format("{} (unit {})", number, members[0].value);
  const bool bare = *symbol == "none" || *symbol == "not_used" ||
                    std::holds_alternative<std::monostate>(members[1].value.data);
  return bare ? number : fmt::format("{} {}", number, printable(*symbol));
}

std::string nested_text(const value& shown) {
  const auto* members = std::get_if<value::record>(&shown.data);
  const auto* items = std::get_if<value::array>(&shown.data);
  if (members != nullptr && !as_quantity(*members)) return '{' + to_string(shown) + '}';
  return items != nullptr && items->size() > 1 ? '[' + to_string(shown) + ']' : to_string(shown);
}

std::string json_string(std::string_view utf8) {
  std::string json = "\"";
  while (!utf8.empty()) {
    const std::string_view before = utf8;
    const auto character = detail::take_character(utf8);
    if (!character) {
      utf8.remove_prefix(1);
      json += "\\ufffd";
    } else if (detail::is_control(*character)) {
      json += fmt::format("\\u{:04x}", std::uint32_t{*character});
    } else {
      if (*character == '"' || *character == '\\') json += '\\';
      json += before.substr(0, before.size() - utf8.size());
    }
  }
  return json + '"';
}

}  // namespace

const value* value::find(std::string_view name) const noexcept {
  const auto* members = std::get_if<record>(&data);
  if (members == nullptr) return nullptr;
  const auto found =
      std::find_if(members->begin(), members->end(),
                   [name](const named_value& member) { return member.name == name; });
  return found == members->end() ? nullptr : &found->value;
}

std::string to_string(const value& shown) {
  return std::visit(overloaded{[](std::monostate) -> std::string { return "no value"; },
                               [](const std::string& words) { return printable(words); },
                               [](const value::array& items) {
                                 return items.empty() ? "none" : joined(items, ", ", nested_text);
                               },
                               [](const value::record& members) {
                                 if (auto quantity = as_quantity(members)) return *quantity;
                                 return joined(members, ", ", [](const named_value& member) {
                                   return printable(member.name) + ": " + nested_text(member.value);
                                 });
                               },
                               [&shown](auto number) {
                                 return fmt::format("{}{}{}", number, shown.unit.empty() ? "" : " ",
                                                    printable(shown.unit));
                               }},
                    shown.data);
}

std::string to_json(const value& shown) {
  return std::visit(
      overloaded{[](std::monostate) -> std::string { return "null"; },
                 [](const std::string& words) { return json_string(words); },
                 [](const value::array& items) { return '[' + joined(items, ",", to_json) + ']'; },
                 [](const value::record& members) {
                   const auto pair = [](const named_value& member) {
                     return json_string(member.name) + ':' + to_json(member.value);
                   };
                   return '{' + joined(members, ",", pair) + '}';
                 },
                 [](auto number) {
                   return std::isfinite(static_cast<double>(number)) ? fmt::format("{}", number)
                                                                     : "null";
                 }},
      shown.data);
}

}  // namespace hart

template class std::vector<hart::value>;
template class std::vector<hart::named_value>;

#include <hart/model/codec.hpp>

#include "model/fields/limits.hpp"
#include "model/fields/nested_visitor.hpp"
#include "model/fields/typed_text.hpp"

#include <deque>

namespace hart::detail {
namespace {

template <class... Types>
bool holds(const value& given) {
  return (std::holds_alternative<Types>(given.data) || ...);
}

std::string as_word(const value& given) {
  if (const auto* words = std::get_if<std::string>(&given.data)) return *words;
  const auto* items = std::get_if<value::array>(&given.data);
  if (items == nullptr) return to_json(given);
  std::string names;
  for (const value& item : *items) names += (names.empty() ? "" : ",") + as_word(item);
  return names.empty() ? "none" : names;
}

bool has_type_for(scalar_kind kind, const value& given) {
  switch (kind) {
    case scalar_kind::integer:
      return holds<std::int64_t>(given);
    case scalar_kind::boolean:
      return holds<bool>(given);
    case scalar_kind::enumeration:
      return holds<std::string, std::int64_t>(given);
    case scalar_kind::flag_set:
      return holds<value::array>(given);
    case scalar_kind::real:
    case scalar_kind::seconds:
      return holds<std::int64_t, float, double>(given);
    default:
      return holds<std::string>(given);
  }
}

bool fits_member(const scalar_type& type, std::int64_t number) {
  if (type.size == 0 || type.size >= sizeof number) return true;
  const std::int64_t span = std::int64_t{1} << (8 * type.size);
  return type.is_signed ? number >= -span / 2 && number < span / 2 : number >= 0 && number < span;
}

scalar load_scalar(const std::string& path, const scalar_field& field, const value& given) {
  const scalar_kind kind = field.type.kind;
  const bool may_be_null = kind >= scalar_kind::real && kind <= scalar_kind::date_time;
  if (may_be_null && holds<std::monostate>(given)) return {.real = no_value};
  const auto held =
      has_type_for(kind, given) ? parse_unchecked(field, as_word(given)) : std::nullopt;
  if (!held || !fits_member(field.type, held->integer) ||
      held->characters.size() > text::capacity) {
    reject_value(errc::invalid_value, path, "cannot be " + in_quotes(to_json(given)), field);
  }
  return *held;
}

class loader final : public nested_visitor {
 public:
  loader(const value& shown, unsigned hart_revision)
      : nested_visitor{visit_mode::parse, hart_revision} {
    open_.push_back({&shown});
  }

  void visit(const scalar_field& field, scalar& held) override {
    held = load_scalar(path_of(field.name), field, member(field.name));
  }

  [[nodiscard]] bool lacks(std::string_view name) const override {
    return open_.back().whole->find(name) == nullptr;
  }

  void enter_record(std::string_view name) override {
    open_.push_back({&member(name)});
    nested_visitor::enter_record(name);
  }
  void leave_record() override {
    open_.pop_back();
    nested_visitor::leave_record();
  }

  bool enter_optional(std::string_view name, bool /*present*/, std::size_t /*size*/) override {
    return open_.back().whole->find(name) != nullptr;
  }

  void enter_list(const list_field& field) override {
    const value& given = member(field.name);
    level_of_value items{&given};
    if (const auto* hex = std::get_if<std::string>(&given.data);
        hex != nullptr && field.options.encoding == encoding::hex) {
      for (const std::uint8_t byte : from_hex(*hex)) items.items.push_back({std::int64_t{byte}});
    } else if (const auto* listed = std::get_if<value::array>(&given.data)) {
      items.items = *listed;
    }
    if (items.items.size() > field.capacity || items.items.size() < field.options.min_items ||
        !holds<std::string, value::array>(given)) {
      throw error{errc::invalid_value,
                  fmt::format("{} must be a list of {} to {}", path_of(field.name),
                              field.options.min_items, field.capacity)};
    }
    open_.push_back(std::move(items));
    nested_visitor::enter_list(field);
  }
  bool next_item(std::size_t index) override {
    open_.back().index = index;
    return index < open_.back().items.size();
  }
  void leave_list(std::size_t count) override {
    open_.pop_back();
    nested_visitor::leave_list(count);
  }

 private:
  struct level_of_value {
    const value* whole;
    value::array items{};
    std::size_t index = 0;
  };

  [[nodiscard]] const value& member(std::string_view name) const {
    const level_of_value& parent = open_.back();
    if (!parent.items.empty()) return parent.items[parent.index];
    const value* found = parent.whole->find(name);
    if (found == nullptr)
      throw error{errc::invalid_value, fmt::format("{} is missing", path_of(name))};
    return *found;
  }

  std::deque<level_of_value> open_;
};

void refuse_unknown_keys(const value& given, const value& known) {
  if (const auto* members = std::get_if<value::record>(&given.data)) {
    for (const auto& [name, member] : *members) {
      const value* same = known.find(name);
      if (same == nullptr)
        throw error{errc::unknown_name, fmt::format("there is no field {}", in_quotes(name))};
      refuse_unknown_keys(member, *same);
    }
  }
  const auto* items = std::get_if<value::array>(&given.data);
  const auto* known_items = std::get_if<value::array>(&known.data);
  for (std::size_t at = 0; items != nullptr && known_items != nullptr &&
                           at < std::min(items->size(), known_items->size());
       ++at) {
    refuse_unknown_keys((*items)[at], (*known_items)[at]);
  }
}

}  // namespace

void load_fields(message_ref message, const value& shown, unsigned revision) {
  loader reader{shown, revision};
  message.accept(reader);
  refuse_unknown_keys(shown, show_fields(message, revision));
}

}  // namespace hart::detail

#include <hart/model/codec.hpp>

#include "model/fields/calendar.hpp"

#include <cmath>

namespace hart::detail {
namespace {

value show_enum(std::span<const enum_name> names, std::int64_t code) {
  for (const enum_name& entry : names) {
    if (entry.code == code) return {std::string{entry.name}};
  }
  return {code};
}

// A set bit without a name is shown as its mask.
value show_flags(std::span<const enum_name> names, std::int64_t bits) {
  value::array set;
  for (const auto& [mask, name] : names) {
    if (mask == 0 || (bits & mask) != mask) continue;
    set.push_back({std::string{name}});
    bits &= ~mask;
  }
  for (; bits != 0; bits &= bits - 1) set.emplace_back().data = bits & -bits;
  return {std::move(set)};
}

value show_scalar(const scalar_type& type, const scalar& held, std::string_view unit) {
  switch (type.kind) {
    case scalar_kind::integer:
      return {held.integer, std::string{unit}};
    case scalar_kind::boolean:
      return {held.integer != 0};
    case scalar_kind::enumeration:
      return show_enum(type.names, held.integer);
    case scalar_kind::flag_set:
      return show_flags(type.names, held.integer);
    case scalar_kind::real:
      return std::isnan(held.real) ? value{}
                                   : value{static_cast<float>(held.real), std::string{unit}};
    case scalar_kind::seconds:
      if (std::isnan(held.real)) return {};
      return type.step == 0 ? value{static_cast<float>(held.real), "s"} : value{held.real, "s"};
    case scalar_kind::text:
      return {held.characters};
    case scalar_kind::password:
      return {to_string(password{})};
    default:
      auto iso = calendar_to_text(type.kind, held.moment);
      return iso ? value{std::move(*iso)} : value{};
  }
}

class recorder final : public field_visitor {
 public:
  explicit recorder(unsigned hart_revision) : field_visitor{visit_mode::show} {
    revision = hart_revision;
    open_.push_back({{}, {value::record{}}});
  }

  void visit(const scalar_field& field, scalar& held) override {
    add({std::string{field.name}, show_scalar(field.type, held, field.options.unit)});
  }

  void enter_record(std::string_view name) override {
    open_.push_back({std::string{name}, {value::record{}}});
  }
  void leave_record() override { close(); }

  bool enter_optional(std::string_view /*name*/, bool present, std::size_t /*size*/) override {
    return present;
  }

  void enter_list(const list_field& field) override {
    const bool hex = field.options.encoding == encoding::hex;
    open_.push_back({std::string{field.name}, hex ? value{std::string{}} : value{value::array{}}});
    sizes_.push_back(field.size);
  }
  bool next_item(std::size_t index) override { return index < sizes_.back(); }
  void leave_list(std::size_t /*count*/) override {
    sizes_.pop_back();
    close();
  }

  value take() { return std::move(open_.front().value); }

 private:
  void add(named_value member) {
    auto& parent = open_.back().value.data;
    if (auto* record = std::get_if<value::record>(&parent)) {
      record->push_back(std::move(member));
    } else if (auto* items = std::get_if<value::array>(&parent)) {
      items->push_back(std::move(member.value));
    } else {
      std::get<std::string>(parent) +=
          fmt::format("{:02X}", std::get<std::int64_t>(member.value.data));
    }
  }

  void close() {
    named_value finished = std::move(open_.back());
    open_.pop_back();
    add(std::move(finished));
  }

  std::vector<named_value> open_;
  std::vector<std::size_t> sizes_;
};

}  // namespace

value show_fields(message_ref message, unsigned revision) {
  recorder shown{revision};
  message.accept(shown);
  return shown.take();
}

std::string show_scalar_as_text(const scalar_type& type, const scalar& held) {
  return to_string(show_scalar(type, held, {}));
}

}  // namespace hart::detail

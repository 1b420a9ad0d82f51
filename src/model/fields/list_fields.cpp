#include <hart/model/codec.hpp>

#include "model/fields/limits.hpp"
#include "model/fields/nested_visitor.hpp"

namespace hart::detail {
namespace {

// In the order of scalar_kind.
constexpr std::array type_names{"integer", "boolean", "enum",      "flags", "float",   "duration",
                                "date",    "time",    "date_time", "text",  "password"};

class lister final : public nested_visitor {
 public:
  lister() : nested_visitor{visit_mode::list, 0} {}

  void visit(const scalar_field& field, scalar& /*held*/) override {
    const bool hex = field.options.encoding == encoding::hex;
    field_info info{
        .name = path_of(field.name),
        .type = hex ? "bytes" : type_names.at(static_cast<std::size_t>(field.type.kind)),
        .unit = std::string{field.type.kind == scalar_kind::seconds ? "s" : field.options.unit},
        .summary = std::string{field.options.summary},
        .allowed =
            hex ? fmt::format("up to {} bytes in hex", list_capacity()) : allowed_values(field),
        .optional = optional_depth_ > 0 || field.options.has_default,
        .max_items = hex ? 0 : list_capacity()};
    for (const enum_name& choice : field.type.names) {
      const auto& only = field.options.only;
      if (only.size() == 0 || std::find(only.begin(), only.end(), choice.code) != only.end()) {
        info.choices.emplace_back(choice.name);
      }
    }
    found.push_back(std::move(info));
  }

  bool enter_optional(std::string_view /*name*/, bool /*present*/, std::size_t /*size*/) override {
    ++optional_depth_;
    return true;
  }
  void leave_optional() override { --optional_depth_; }
  bool next_item(std::size_t index) override { return index == 0; }

  std::vector<field_info> found;

 private:
  unsigned optional_depth_ = 0;
};

// Every request asks this, so it builds no text.
class password_finder final : public field_visitor {
 public:
  password_finder() noexcept : field_visitor{visit_mode::list} {}

  void visit(const scalar_field& field, scalar& /*held*/) override {
    found = found || field.type.kind == scalar_kind::password;
  }
  bool enter_optional(std::string_view /*name*/, bool /*present*/, std::size_t /*size*/) override {
    return true;
  }
  void enter_list(const list_field& /*field*/) override {}
  bool next_item(std::size_t index) override { return index == 0; }

  bool found = false;
};

}  // namespace

std::vector<field_info> list_fields(message_ref message) {
  lister all;
  message.accept(all);
  return std::move(all.found);
}

bool has_password(message_ref message) {
  password_finder finder;
  message.accept(finder);
  return finder.found;
}

}  // namespace hart::detail

std::string hart::to_string(const field_info& shown) {
  return fmt::format("{} ({})", shown.name, shown.type);
}

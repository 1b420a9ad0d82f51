#pragma once

#include <hart/model/detail/scalar.hpp>
#include <hart/model/field_options.hpp>

namespace hart::detail {

enum class visit_mode : std::uint8_t { decode, encode, show, parse, list, measure };

struct scalar_field {
  std::string_view name;
  scalar_type type;
  const field_options& options;
};

struct list_field {
  std::string_view name;
  const field_options& options;
  std::size_t size;
  std::size_t capacity;
  std::size_t item_size;  ///< On the wire; known only while decoding.
};

/// One use of a description. The items of a list are visited without a name.
class field_visitor {
 public:
  explicit field_visitor(visit_mode mode) noexcept : mode_{mode} {}
  virtual ~field_visitor() = default;

  [[nodiscard]] visit_mode mode() const noexcept { return mode_; }
  [[nodiscard]] bool fills() const noexcept {
    return mode_ == visit_mode::decode || mode_ == visit_mode::parse;
  }

  virtual void visit(const scalar_field& field, scalar& held) = 0;
  virtual void padding(std::size_t /*size*/, std::uint8_t /*fill*/) {}
  virtual void require(bool /*holds*/, std::string_view /*rule*/) {}
  [[nodiscard]] virtual std::optional<std::size_t> bytes_left() const { return std::nullopt; }

  [[nodiscard]] virtual bool lacks(std::string_view /*name*/) const { return false; }

  virtual void enter_record(std::string_view /*name*/) {}
  virtual void leave_record() {}

  /// Whether to visit the field; `leave_optional` follows only if so.
  virtual bool enter_optional(std::string_view name, bool present, std::size_t size) = 0;
  virtual void leave_optional() {}

  virtual void enter_list(const list_field& field) = 0;
  virtual bool next_item(std::size_t index) = 0;
  virtual void leave_list(std::size_t /*count*/) {}

  unsigned revision = 0;

 private:
  visit_mode mode_;
};

/// Adds up the fewest bytes that a field can take.
class size_visitor final : public field_visitor {
 public:
  size_visitor() noexcept : field_visitor{visit_mode::measure} {}

  void visit(const scalar_field& field, scalar& held) override;
  void padding(std::size_t size, std::uint8_t fill) override;
  bool enter_optional(std::string_view name, bool present, std::size_t size) override;
  void enter_list(const list_field& field) override;
  bool next_item(std::size_t index) override;

  std::size_t total = 0;

 private:
  std::size_t items_ = 0;
};

}  // namespace hart::detail

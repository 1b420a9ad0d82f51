#include <hart/model/codec.hpp>

#include "model/fields/limits.hpp"
#include "model/fields/nested_visitor.hpp"
#include "model/fields/wire_form.hpp"

namespace hart::detail {
namespace {

class encoder final : public nested_visitor {
 public:
  encoder(unsigned hart_revision, bool strict)
      : nested_visitor{visit_mode::encode, hart_revision}, strict_{strict} {}

  void visit(const scalar_field& field, scalar& held) override {
    if (strict_) check_limits(path_of(field.name), field, held);
    try {
      put(to_wire(field, held));
    } catch (const error& unfit) {
      throw error{unfit.code(), fmt::format("{} {}", path_of(field.name), unfit.what())};
    }
    sharing_ = field.options.shared;
  }

  void padding(std::size_t size, std::uint8_t fill) override {
    data.insert(data.end(), size, fill);
  }

  void require(bool holds, std::string_view rule) override {
    if (strict_ && !holds) throw error{errc::invalid_value, std::string{rule}};
  }

  bool enter_optional(std::string_view name, bool present, std::size_t /*size*/) override {
    if (present && absent_) {
      throw error{errc::invalid_value,
                  fmt::format("{} cannot be sent without {}", path_of(name), *absent_)};
    }
    if (!present && !absent_) absent_ = path_of(name);
    return present;
  }

  void enter_list(const list_field& field) override {
    if (strict_ && field.size < field.options.min_items) {
      throw error{errc::invalid_value, fmt::format("{} takes {} to {} items", path_of(field.name),
                                                   field.options.min_items, field.capacity)};
    }
    nested_visitor::enter_list(field);
  }

  bytes data;

 private:
  void put(const bytes& wire) {
    if (!sharing_) data.resize(data.size() + wire.size());
    const auto place = std::span{data}.last(wire.size());
    std::transform(wire.begin(), wire.end(), place.begin(), place.begin(),
                   std::bit_or<std::uint8_t>{});
  }

  bool strict_;
  bool sharing_ = false;
  std::optional<std::string> absent_;
};

class decoder final : public nested_visitor {
 public:
  decoder(byte_view data, unsigned hart_revision)
      : nested_visitor{visit_mode::decode, hart_revision}, size_{data.size()}, rest_{data} {}

  void visit(const scalar_field& field, scalar& held) override {
    const std::size_t size = wire_size(field);
    if (rest_.size() < size) too_short(path_of(field.name));
    held = from_wire(field, rest_.first(size));
    if (!field.options.shared) rest_ = rest_.subspan(size);
  }

  // Padding at the very end may be missing: it holds nothing.
  void padding(std::size_t size, std::uint8_t /*fill*/) override {
    rest_ = rest_.subspan(std::min(size, rest_.size()));
  }

  [[nodiscard]] std::optional<std::size_t> bytes_left() const override { return rest_.size(); }

  // Once one is missing, a smaller field behind it must not take the leftover bytes.
  bool enter_optional(std::string_view /*name*/, bool /*present*/, std::size_t size) override {
    ended_ = ended_ || rest_.empty() || rest_.size() < size;
    return !ended_;
  }

  bool next_item(std::size_t index) override {
    return index < innermost().min_items ||
           (!ended_ && !rest_.empty() && rest_.size() >= innermost().item_size);
  }

  [[nodiscard]] std::size_t used() const { return size_ - rest_.size(); }

 private:
  [[noreturn]] void too_short(const std::string& path) const {
    throw error{errc::malformed_reply,
                fmt::format("the data is too short: its {} bytes end before {}", size_, path)};
  }

  std::size_t size_;
  byte_view rest_;
  bool ended_ = false;
};

}  // namespace

void size_visitor::visit(const scalar_field& field, scalar& /*held*/) {
  if (!field.options.shared) total += wire_size(field);
}

void size_visitor::padding(std::size_t size, std::uint8_t /*fill*/) { total += size; }

bool size_visitor::enter_optional(std::string_view /*name*/, bool /*present*/,
                                  std::size_t /*size*/) {
  return false;
}

void size_visitor::enter_list(const list_field& field) { items_ = field.options.min_items; }

bool size_visitor::next_item(std::size_t index) { return index < items_; }

bytes encode_fields(message_ref message, unsigned revision, bool check_limits) {
  encoder writer{revision, check_limits};
  message.accept(writer);
  return std::move(writer.data);
}

std::size_t decode_fields(message_ref message, byte_view data, unsigned revision) {
  decoder reader{data, revision};
  message.accept(reader);
  return reader.used();
}

}  // namespace hart::detail

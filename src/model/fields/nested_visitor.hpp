#pragma once

#include <hart/model/detail/field_visitor.hpp>

#include <vector>

namespace hart::detail {

/// A visitor that knows which records and lists it is inside.
class nested_visitor : public field_visitor {
 public:
  nested_visitor(visit_mode mode, unsigned hart_revision) noexcept : field_visitor{mode} {
    revision = hart_revision;
  }

  void enter_record(std::string_view name) override { levels_.push_back({name}); }
  void leave_record() override { levels_.pop_back(); }
  void enter_list(const list_field& field) override {
    levels_.push_back(
        {field.name, field.size, field.capacity, field.item_size, field.options.min_items});
  }
  bool next_item(std::size_t index) override { return index < innermost().size; }
  void leave_list(std::size_t /*count*/) override { levels_.pop_back(); }

 protected:
  struct level {
    std::string_view name;
    std::size_t size = 0;
    std::size_t capacity = 0;  ///< 0 for a record.
    std::size_t item_size = 0;
    std::size_t min_items = 0;
  };

  [[nodiscard]] const level& innermost() const { return levels_.back(); }

  /// The capacity of the innermost list, or 0 outside any.
  [[nodiscard]] std::size_t list_capacity() const {
    const auto list = std::find_if(levels_.rbegin(), levels_.rend(),
                                   [](const level& outer) { return outer.capacity != 0; });
    return list == levels_.rend() ? 0 : list->capacity;
  }

  /// As a user names the field: `outer.inner`.
  [[nodiscard]] std::string path_of(std::string_view name) const {
    std::string path;
    const auto append = [&path](std::string_view part) {
      if (!path.empty() && !part.empty()) path += '.';
      path += part;
    };
    for (const level& outer : levels_) append(outer.name);
    append(name);
    return path;
  }

 private:
  std::vector<level> levels_;
};

}  // namespace hart::detail

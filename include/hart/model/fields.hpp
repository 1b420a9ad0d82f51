#pragma once

#include <hart/model/detail/field_visitor.hpp>

namespace hart {

/// What a request or reply describes itself to. Its one `describe` function names its members in
/// wire order, and that yields its encoder, decoder, limits, text, JSON and argument parser:
///
///     void describe(fields& field) { field("damping", damping, {.min = 0, .max = 60}); }
///
/// | Member                             | On the wire, big-endian                                 |
/// |------------------------------------|---------------------------------------------------------|
/// | integer, bool, `flags`             | Its own size                                            |
/// | enum                               | Its own size; its names need `BOOST_DESCRIBE_ENUM`      |
/// | `float`                            | IEEE 754; with `step`, an integer (2 bytes by default)  |
/// | `std::chrono::duration`            | A count of periods or of `step` (4 bytes); or a float   |
/// | `date`, `time_of_day`, `date_time` | See `field_options::layout`                             |
/// | `text`, `password`                 | `size` bytes                                            |
/// | a struct with `describe`           | Its fields                                              |
/// | `std::optional`                    | A later revision's field: there if the data has room    |
/// | `std::array`, `list`               | Every item; a list takes as many as the data holds      |
class fields {
 public:
  /// For the library's own use: a `describe` function is handed its `fields`.
  explicit fields(detail::field_visitor& visitor) noexcept : visitor_{visitor} {}

  /// The next field.
  template <class Member>
  void operator()(std::string_view name, Member& member, const field_options& options = {});

  /// Bytes without meaning: sent as `fill`, and skipped when received.
  void padding(std::size_t size, std::uint8_t fill = 0) { visitor_.padding(size, fill); }

  /// A value that is shown beside the fields, but is worked out from them and not on the wire.
  template <class Member>
  void derived(std::string_view name, Member shown, const field_options& options = {}) {
    if (visitor_.mode() == detail::visit_mode::show) (*this)(name, shown, options);
  }

  /// A limit that spans fields. A request that breaks it is refused with `rule` as the reason.
  void require(bool holds, std::string_view rule) { visitor_.require(holds, rule); }

  /// How many bytes remain, while decoding only; for a layout that depends on the length.
  [[nodiscard]] std::optional<std::size_t> bytes_left() const { return visitor_.bytes_left(); }

  /// True only in `from_value`, for a field that the value does not have; for such a layout too.
  [[nodiscard]] bool lacks(std::string_view name) const { return visitor_.lacks(name); }

  /// True while encoding or decoding; false while fields are typed, shown or listed. For a member
  /// that chooses between layouts and takes no bytes itself.
  [[nodiscard]] bool on_wire() const noexcept {
    using enum detail::visit_mode;
    return visitor_.mode() == encode || visitor_.mode() == decode || visitor_.mode() == measure;
  }

  /// The device's major HART revision, or 0 if it is not known.
  [[nodiscard]] unsigned revision() const noexcept { return visitor_.revision; }

 private:
  template <class Member>
  void visit_optional(std::string_view name, std::optional<Member>& member,
                      const field_options& options);
  template <class Item, std::size_t Capacity>
  void visit_list(std::string_view name, list<Item, Capacity>& items, const field_options& options);
  template <class Member>
  std::size_t wire_size(const field_options& options) const;

  detail::field_visitor& visitor_;
};

/// A struct that describes its fields.
template <class T>
concept described = requires(T& message, fields& field) { message.describe(field); };

template <class Member>
void fields::operator()(std::string_view name, Member& member, const field_options& options) {
  if constexpr (described<Member>) {
    visitor_.enter_record(name);
    member.describe(*this);
    visitor_.leave_record();
  } else if constexpr (requires { visit_optional(name, member, options); }) {
    visit_optional(name, member, options);
  } else if constexpr (requires { visit_list(name, member, options); }) {
    visit_list(name, member, options);
  } else if constexpr (requires { std::tuple_size<Member>::value; }) {
    list<typename Member::value_type, std::tuple_size_v<Member>> items;
    for (const auto& item : member) items.push_back(item);
    auto all_of_them = options;
    all_of_them.min_items = items.size();
    visit_list(name, items, all_of_them);
    std::copy(items.begin(), items.end(), member.begin());
  } else {
    detail::scalar held = detail::to_scalar(member);
    visitor_.visit({name, detail::type_of<Member>(), options}, held);
    if (visitor_.fills()) detail::from_scalar(held, member);
  }
}

template <class Member>
void fields::visit_optional(std::string_view name, std::optional<Member>& member,
                            const field_options& options) {
  if (!visitor_.enter_optional(name, member.has_value(), wire_size<Member>(options))) {
    member.reset();
    return;
  }
  Member visited = member.value_or(Member{});
  (*this)(name, visited, options);
  if (visitor_.fills()) member = visited;
  visitor_.leave_optional();
}

template <class Item, std::size_t Capacity>
void fields::visit_list(std::string_view name, list<Item, Capacity>& items,
                        const field_options& options) {
  visitor_.enter_list({name, options, items.size(), Capacity, wire_size<Item>(options)});
  list<Item, Capacity> visited;
  while (visited.size() < Capacity && visitor_.next_item(visited.size())) {
    Item item = visited.size() < items.size() ? items[visited.size()] : Item{};
    (*this)({}, item, options);
    visited.push_back(item);
  }
  visitor_.leave_list(visited.size());
  if (visitor_.fills()) items = visited;
}

template <class Member>
std::size_t fields::wire_size(const field_options& options) const {
  if (visitor_.mode() != detail::visit_mode::decode) return 0;
  detail::size_visitor sizes;
  sizes.revision = revision();
  Member sample{};
  fields{sizes}({}, sample, options);
  return sizes.total;
}

}  // namespace hart

#pragma once

#include <hart/model/error.hpp>

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <type_traits>

namespace hart {

/// The float that means "no value".
inline constexpr float no_value = std::numeric_limits<float>::quiet_NaN();

/// HART's own unit of time, 1/32 ms.
using ticks = std::chrono::duration<std::int64_t, std::ratio<1, 32000>>;

/// A duration that travels as a float.
using float_seconds = std::chrono::duration<float>;

/// A day by a device's calendar. Devices do send impossible ones: see `ok()`.
using date = std::chrono::year_month_day;

/// A time by a device's clock, which knows no time zone.
struct time_of_day {
  ticks since_midnight{};

  friend bool operator==(const time_of_day&, const time_of_day&) = default;
};

/// A moment by a device's clock.
struct date_time {
  hart::date date{};
  time_of_day time{};

  friend bool operator==(const date_time&, const date_time&) = default;
};

/// A set of the enumerators of `Enum`, each of which is a mask. Unnamed bits are kept.
template <class Enum>
struct flags {
  using mask = std::underlying_type_t<Enum>;  ///< The integer that holds the bits.

  mask bits = 0;

  /// Whether any bit of `flag` is set.
  [[nodiscard]] constexpr bool has(Enum flag) const noexcept {
    return (bits & static_cast<mask>(flag)) != 0;
  }

  /// Whether any bit is set, named or not.
  [[nodiscard]] constexpr bool any() const noexcept { return bits != 0; }

  /// Sets or clears the bits of `flag`, and leaves the others.
  constexpr flags& set(Enum flag, bool on = true) noexcept {
    const auto chosen = static_cast<mask>(flag);
    bits = static_cast<mask>(on ? bits | chosen : bits & ~chosen);
    return *this;
  }

  friend bool operator==(flags, flags) = default;
};

/// Up to `Capacity` items, held in place for the same reason as `text`. A list of `std::uint8_t`
/// is shown as numbers, or as hex under `encoding::hex`.
/// Errors: adding an item to a full list throws `errc::value_too_large`.
template <class Item, std::size_t Capacity>
class list {
 public:
  constexpr list() = default;

  /// Copies the items. Errors: as `push_back`.
  constexpr list(std::initializer_list<Item> items) {
    for (const Item& item : items) push_back(item);
  }

  /// Appends a copy. Errors: throws `errc::value_too_large` if the list is full.
  constexpr void push_back(const Item& item) {
    if (size_ == Capacity) throw error{errc::value_too_large, "too many items for this list"};
    items_[size_++] = item;
  }

  /// Removes every item.
  constexpr void clear() noexcept { *this = list{}; }

  /// How many items it holds, up to `Capacity`.
  [[nodiscard]] constexpr std::size_t size() const noexcept { return size_; }

  /// Whether it holds no item.
  [[nodiscard]] constexpr bool empty() const noexcept { return size_ == 0; }

  /// The item at `index`, which must be below `size()`.
  constexpr Item& operator[](std::size_t index) { return items_[index]; }

  /// The item at `index`, which must be below `size()`.
  constexpr const Item& operator[](std::size_t index) const { return items_[index]; }

  /// The first item. It points into the list itself, so does not follow a copy or a move.
  [[nodiscard]] constexpr const Item* begin() const noexcept { return items_.data(); }

  /// Just past the last item.
  [[nodiscard]] constexpr const Item* end() const noexcept { return items_.data() + size_; }

  friend bool operator==(const list&, const list&) = default;

 private:
  std::array<Item, Capacity> items_{};
  std::size_t size_ = 0;
};

}  // namespace hart

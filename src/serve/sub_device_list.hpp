#pragma once

#include "master/identification.hpp"

namespace hart::detail::ip {

/// The devices that a server knows on its link. Entries are only ever added or replaced.
class sub_device_list {
 public:
  struct entry {
    found_device found;
    text long_tag{};  ///< Before HART 6, the tag.
  };

  explicit sub_device_list(std::shared_ptr<engine> link) : link_{std::move(link)} {}

  /// Tries each polling address up to `last`, and again after any failure of the whole link.
  task<> scan(polling_address last);

  /// Asks one address, and adds what answers. Errors: those of the link.
  task<found_device> poll(polling_address address, std::optional<unsigned> retries = {});

  /// False until the addresses that most loops use have been tried.
  [[nodiscard]] bool usable() const noexcept { return usable_; }
  [[nodiscard]] const std::vector<entry>& all() const noexcept { return entries_; }

  /// Null if none is known at that address.
  [[nodiscard]] const entry* find(const address& where) const;

 private:
  task<> add(found_device found);
  task<> probe(polling_address address);

  std::shared_ptr<engine> link_;
  std::vector<entry> entries_;
  bool usable_ = false;
};

}  // namespace hart::detail::ip

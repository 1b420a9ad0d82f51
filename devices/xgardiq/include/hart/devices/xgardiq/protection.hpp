#pragma once

#include <hart/devices/xgardiq/codes.hpp>

// The password. A locked detector answers reads, and refuses all else with code 7.
namespace hart::xgardiq {

/// Command 134.
struct read_password_protection {
  static constexpr command_info info = detail::own(134, "read_password_protection", effect::read,
                                                   "Reads whether a password is in use");

  struct reply {
    bool enabled{};

    void describe(fields& field) { field("enabled", enabled); }
  };
};

/// Command 135. The detector must be unlocked, and stays so for `unlock_lifetime`.
struct write_password {
  static constexpr command_info info =
      detail::own(135, "write_password", effect::write, "Sets the password, and turns it on or off",
                  detail::write_responses);
  bool enabled{};
  password new_password{};

  void describe(fields& field) {
    field("enabled", enabled);
    field("new_password", new_password, {.size = 16});
  }
  using reply = write_password;
};

/// Command 136.
struct read_lock {
  static constexpr command_info info =
      detail::own(136, "read_lock", effect::read, "Reads whether writes are locked out now");

  struct reply {
    bool locked{};

    void describe(fields& field) { field("locked", locked); }
  };
};

/// Command 137. It succeeds whatever the password: ask `read_lock` what happened.
struct unlock {
  static constexpr command_info info = detail::own(
      137, "unlock", effect::write, "Unlocks with the right password, and locks with any other");
  hart::password password{};

  void describe(fields& field) { field("password", password, {.size = 16}); }

  struct reply {
    bool protection_enabled{};
    hart::password password{};

    void describe(fields& field) {
      field("protection_enabled", protection_enabled);
      field("password", password, {.size = 16});
    }
  };
};

}  // namespace hart::xgardiq

#pragma once

#include <hart/commands/identity.hpp>
#include <hart/model/command.hpp>

// The commands of an I/O system: a multiplexer, gateway or adapter with sub-devices behind it.
// `identify` and `scan` use them by themselves.
namespace hart {

namespace detail {

inline constexpr std::array sub_device_responses{response_text{9, "there is no such sub-device"},
                                                 response_text{20, "there is no such card"},
                                                 response_text{21, "there is no such channel"}};

}  // namespace detail

/// Command 74.
struct read_io_capabilities {
  static constexpr command_info info{
      74, "read_io_capabilities", effect::read,
      "Reads the size of an I/O system, and how many devices it has"};
  struct reply {
    std::uint8_t cards = 1;
    std::uint8_t channels_per_card = 1;
    std::uint8_t devices_per_channel = 1;
    std::uint16_t devices = 1;  ///< Those detected, the I/O system itself included.
    std::uint8_t delayed_responses = 0;
    bool primary_master = true;
    std::uint8_t retries = 3;

    void describe(fields& field) {
      field("cards", cards);
      field("channels_per_card", channels_per_card);
      field("devices_per_channel", devices_per_channel);
      field("devices", devices);
      field("delayed_responses", delayed_responses);
      field("primary_master", primary_master);
      field("retries", retries);
    }
  };
};

/// Command 75.
struct poll_sub_device {
  static constexpr command_info info{75, "poll_sub_device", effect::read,
                                     "Identifies the sub-device at a polling address",
                                     detail::sub_device_responses};
  std::uint8_t card = 0;
  std::uint8_t channel = 0;
  std::uint8_t address = 0;

  void describe(fields& field) {
    field("card", card);
    field("channel", channel);
    field("address", address, {.max = polling_address::highest});
  }
  using reply = identity;
};

/// Command 77. Each frame runs from its delimiter through its data, without a checksum. Sent like
/// this it is an action, whatever it holds; a device found behind a gateway knows better.
struct forward_to_sub_device {
  static constexpr command_info info{77, "forward_to_sub_device", effect::action,
                                     "Passes a frame on to a sub-device",
                                     detail::sub_device_responses};
  std::uint8_t card = 0;
  std::uint8_t channel = 0;
  std::uint8_t preambles = 5;
  list<std::uint8_t, 252> frame{};

  void describe(fields& field) {
    field("card", card);
    field("channel", channel);
    field("preambles", preambles, {.min = 5, .max = 20});
    field("frame", frame,
          {.encoding = encoding::hex, .min_items = 4, .summary = "without checksum"});
  }

  struct reply {
    std::uint8_t card = 0;
    std::uint8_t channel = 0;
    list<std::uint8_t, 251> frame{};

    void describe(fields& field) {
      field("card", card);
      field("channel", channel);
      field("frame", frame, {.encoding = encoding::hex, .min_items = 6});
    }
  };
};

/// Command 84.
struct read_sub_device {
  static constexpr command_info info{84, "read_sub_device", effect::read,
                                     "Reads an entry of the list of sub-devices",
                                     detail::sub_device_responses};
  std::uint16_t index = 1;

  void describe(fields& field) { field("index", index, {.summary = "sub-devices count from 1"}); }

  struct reply {
    std::uint16_t index = 0;
    std::uint8_t card = 0;
    std::uint8_t channel = 0;
    std::uint16_t manufacturer = 0;
    std::uint16_t device_type = 0;
    std::uint32_t device_id = 0;
    std::uint8_t hart_revision = 0;
    text long_tag{};
    std::optional<std::uint8_t> device_revision{};  ///< Older systems lack the last three.
    std::optional<device_profile> profile{};
    std::optional<std::uint16_t> distributor{};

    void describe(fields& field) {
      field("index", index);
      field("card", card);
      field("channel", channel);
      field("manufacturer", manufacturer);
      field("device_type", device_type);
      field("device_id", device_id, {.size = 3});
      field("hart_revision", hart_revision);
      field("long_tag", long_tag, {.size = 32});
      field("device_revision", device_revision);
      field("profile", profile);
      field("distributor", distributor);
    }
  };
};

}  // namespace hart

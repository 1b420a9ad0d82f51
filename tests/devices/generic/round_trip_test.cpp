#include <hart/devices.hpp>

#include <gtest/gtest.h>

#include <random>

namespace hart::detail {

using message_maker = void (*)(const std::function<void(message_ref)>&);

struct command_access {
  static std::array<message_maker, 2> messages_of(const any_command& command) {
    return {command.with_request_, command.with_reply_};
  }
};

namespace {

struct both_forms {
  value shown;
  bytes wire;
  bool secret = false;
};

// Empty if the data is too short, or holds what has no encoding, such as an impossible date.
std::optional<both_forms> forms_of(message_maker make, unsigned revision,
                                   const std::function<void(message_ref)>& fill) try {
  both_forms found;
  make([&](message_ref message) {
    fill(message);
    found = {show_fields(message, revision), encode_fields(message, revision, false),
             has_password(message)};
  });
  return found;
} catch (const error&) {
  return std::nullopt;
}

// Whether `data` could be used.
bool check_round_trips(message_maker make, unsigned revision, const bytes& data) {
  const auto decoding = [revision](const bytes& wire) {
    return [revision, wire](message_ref message) { decode_fields(message, wire, revision); };
  };
  const auto first = forms_of(make, revision, decoding(data));
  if (!first) return false;
  SCOPED_TRACE(fmt::format("revision {}, data {}", revision, to_hex(data)));
  const both_forms again = forms_of(make, revision, decoding(first->wire)).value_or(both_forms{});
  EXPECT_EQ(to_json(again.shown), to_json(first->shown));
  EXPECT_EQ(to_hex(again.wire), to_hex(first->wire));
  if (first->secret) return true;

  make([&](message_ref message) {
    EXPECT_NO_THROW(load_fields(message, first->shown, revision)) << to_json(first->shown);
    EXPECT_EQ(to_json(show_fields(message, revision)), to_json(first->shown));
  });
  return true;
}

// Small bytes make possible dates and named codes; the others do not.
bytes sample_data(std::mt19937& random, unsigned number) {
  bytes data(number % 4 == 3 ? random() % 40 : 120);
  for (std::uint8_t& each : data) {
    each = static_cast<std::uint8_t>(number % 2 == 0 ? 1 + random() % 4 : random());
  }
  return data;
}

void check_all_of(const std::vector<any_command>& commands) {
  std::mt19937 random{1200};
  for (const any_command& command : commands) {
    SCOPED_TRACE(command.info.name);
    for (const message_maker make : command_access::messages_of(command)) {
      unsigned usable = 0;
      for (unsigned number = 0; number < 12; ++number) {
        if (check_round_trips(make, 5 + number % 3, sample_data(random, number))) ++usable;
      }
      EXPECT_GT(usable, 0U);
    }
  }
}

TEST(EveryDescription, KeepsItsFieldsThroughBytesAndThroughJson) {
  const registry plugins = all_plugins();
  for (const auto& each : plugins.all()) {
    SCOPED_TRACE(each->model.name);
    check_all_of(each->commands);
  }
}

}  // namespace
}  // namespace hart::detail

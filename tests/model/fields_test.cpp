#include <hart/model/codec.hpp>
#include <hart/model/message.hpp>

#include "support/errors.hpp"

namespace hart {
namespace {

using namespace std::chrono_literals;
using test::fails;

enum class speed : std::uint8_t { slow = 1, very_fast = 3 };
BOOST_DESCRIBE_ENUM(speed, slow, very_fast)
enum class relay : std::uint8_t { warn = 0x01, alarm = 0x04 };
BOOST_DESCRIBE_ENUM(relay, warn, alarm)

struct settings {
  hart::speed speed = speed::slow;
  std::uint8_t high = 0;
  std::int8_t low = 0;
  flags<relay> relays;
  float current = 4;
  float tenths = 0;
  std::chrono::seconds delay{};
  hart::date date{};
  text tag;
  std::optional<std::uint32_t> serial;
  std::optional<bool> enabled;

  void describe(fields& field) {
    field("speed", speed);
    field("high", high, {.mask = 0xF8, .shared = true});
    field("low", low, {.mask = 0x07});
    field("relays", relays);
    field("current", current, {.min = 3.8, .max = 20, .unit = "mA"});
    field("tenths", tenths, {.step = 0.1, .is_signed = true});
    field("delay", delay, {.size = 1, .step = 10});
    field("date", date);
    field("tag", tag, {.size = 6, .encoding = encoding::packed_ascii});
    field("serial", serial, {.size = 3});
    field("enabled", enabled);
  }
};

constexpr std::string_view oldest_form = "03 2E 05 40733333 FFFD 03 080351 314B71C31820";

arguments typed_with(const std::string& replacement = {}) {
  arguments typed{{"speed=Very-Fast", "high=5", "low=-2", "relays=warn,alarm", "current=3.8",
                   "tenths=-0.3", "delay=30", "date=1981-03-08", "tag=LT-101"}};
  const auto name = replacement.substr(0, replacement.find('=') + 1);
  if (name.empty()) return typed;
  std::erase_if(typed.words, [&](const std::string& word) { return word.starts_with(name); });
  typed.words.push_back(replacement);
  return typed;
}

TEST(Fields, OneDescriptionDecodesEncodesAndShows) {
  const auto decoded = decode<settings>(from_hex(oldest_form));
  EXPECT_EQ(decoded.delay, 30s);
  EXPECT_EQ(encode(decoded), from_hex(oldest_form));
  EXPECT_EQ(to_json(to_value(decoded)),
            R"({"speed":"very_fast","high":5,"low":-2,"relays":["warn","alarm"],"current":3.8,)"
            R"("tenths":-0.3,"delay":30,"date":"1981-03-08","tag":"LT-101"})");
}

TEST(Fields, ParsesNamedAndBareValues) {
  EXPECT_EQ(encode(parse<settings>(typed_with())), from_hex(oldest_form));
  const arguments bare{
      {"3", "5", "-2", "0x05", "3.8", "-0.3", "30", "1981-03-08", "LT-101", "66051", "on"}};
  EXPECT_EQ(encode(parse<settings>(bare)), from_hex(std::string{oldest_form} + "010203 01"));
}

TEST(Fields, RefusesWhatIsOutsideTheLimitsAndNamesThem) {
  const std::vector<std::tuple<std::string, errc, std::string>> cases{
      {"speed=2", errc::invalid_value, "slow (1), very_fast (3)"},
      {"speed=257", errc::invalid_value, "speed cannot be 257"},
      {"high=32", errc::value_too_large, "0 to 31"},
      {"high=256", errc::value_too_large, "0 to 31"},
      {"low=-5", errc::value_too_small, "-4 to 3"},
      {"relays=2", errc::invalid_value, "any of warn"},
      {"current=3.79", errc::value_too_small, "3.8 to 20 mA"},
      {"current=nan", errc::invalid_value, "not a number"},
      {"current=4,5", errc::invalid_value, "without a comma"},
      {"delay=35", errc::invalid_value, "steps of 10"},
      {"date=2023-02-29", errc::invalid_value, "YYYY-MM-DD"},
      {"date=2156-01-01", errc::invalid_value, "1900 to 2155"},
      {"tag=lower", errc::invalid_value, "packed ASCII"},
      {"tag=123456789", errc::invalid_value, "at most 8"},
      {"enabled=true", errc::invalid_value, "without serial"},
      {"colour=red", errc::unknown_name, "the fields are speed, high"}};
  for (const auto& each : cases) {
    const auto typed = typed_with(std::get<0>(each));
    EXPECT_TRUE(fails([&] { parse<settings>(typed); }, std::get<1>(each), std::get<2>(each)))
        << std::get<0>(each);
  }
  EXPECT_TRUE(fails([] { parse<settings>({{"slow"}}); }, errc::invalid_value, "high is missing"));
}

TEST(Fields, EveryDataShorterThanTheOldestFormIsAnError) {
  for (auto data = from_hex(oldest_form); !data.empty();) {
    data.pop_back();
    EXPECT_TRUE(fails([&] { decode<settings>(data); }, errc::malformed_reply));
  }
}

TEST(Fields, HalfAnOptionalFieldIsNotGivenToTheNext) {
  const auto decoded = decode<settings>(from_hex(std::string{oldest_form} + "0102"));
  EXPECT_FALSE(decoded.serial);
  EXPECT_FALSE(decoded.enabled);
}

TEST(Fields, KeepsUnlistedCodesAndShowsWhatIsImpossibleAsNull) {
  const auto odd = decode<settings>(from_hex("09 00 03 7FA00000 0000 00 820820 820820820820"));
  EXPECT_EQ(to_json(to_value(odd)),
            R"({"speed":9,"high":0,"low":0,"relays":["warn",2],"current":null,"tenths":0,)"
            R"("delay":0,"date":null,"tag":""})");
  EXPECT_EQ(encode_reply(odd), from_hex("09 00 03 7FA00000 0000 00 820820 820820820820"));
}

struct selection {
  list<std::uint8_t, 3> codes;
  date_time moment;
  password secret;

  void describe(fields& field) {
    field("codes", codes, {.min_items = 1});
    field("moment", moment);
    field("secret", secret, {.size = 4});
  }
};

TEST(Fields, APasswordIsSentButNeverShownOrTakenFromAnArgument) {
  const arguments typed{{"4,5", "2026-12-17T00:00:01.5"},
                        [](std::string_view) { return password{"pw"}; }};
  const auto parsed = parse<selection>(typed);
  EXPECT_EQ(encode(parsed), from_hex("0405 110C7E 0000BB80 70770000"));
  EXPECT_EQ(fmt::format("{}", parsed),
            "codes: [4, 5], moment: 2026-12-17T00:00:01.5, secret: ********");
  EXPECT_TRUE(fails([] { parse<selection>({{"secret=pw"}}); }, errc::invalid_value, "never"));
}

TEST(Text, StaysTextInATerminalAndInJson) {
  const value hostile{std::string{"a\x1B[2J\"\xC2\x9B\xFF\xC3\xA9"}};
  EXPECT_EQ(to_string(hostile), "a\\x1B[2J\"\\xC2\\x9B\\xFF\xC3\xA9");
  EXPECT_EQ(to_json(hostile), "\"a\\u001b[2J\\\"\\u009b\\ufffd\xC3\xA9\"");
}

TEST(Hex, IsReadAsPeoplePasteIt) {
  for (const auto* pasted : {"0280ab", "02 80 AB", "0x02, 0x80, 0xAb", "02-80-ab\r\n",
                             "0x20x800xAB", "02\u00A080\u2013AB"}) {
    EXPECT_EQ(from_hex(pasted), (bytes{0x02, 0x80, 0xAB})) << pasted;
  }
  EXPECT_TRUE(fails([] { from_hex("02 8"); }, errc::invalid_value, "odd number"));
  EXPECT_TRUE(fails([] { from_hex("02 8G"); }, errc::invalid_value, "'8G'"));
}

}  // namespace
TEST(Formatting, NeverShowsTheDataOfASecretRequestOrOfAReply) {
  EXPECT_EQ(fmt::format("{}", request{18, {0xAB}, effect::write}), "command 18 (write) AB");
  EXPECT_EQ(fmt::format("{}", request{137, {0xAB}, effect::write, true}),
            "command 137 (write) ********");
  EXPECT_EQ(fmt::format("{}", reply{137, 0, 0x40, {0xAB}}),
            "command 137 code 0 status 0x40, 1 bytes");
}

}  // namespace hart

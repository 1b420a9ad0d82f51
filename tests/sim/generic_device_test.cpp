#include "sim/device_bench.hpp"
#include "support/errors.hpp"

// The floats that recur: 1 is 3F800000, 4 is 40800000, 8 is 41000000, 12 is 41400000,
// 20 is 41A00000, 25 is 41C80000, 50 is 42480000, 100 is 42C80000 and 250 is 437A0000.

namespace hart::sim {
namespace {

using namespace std::chrono_literals;
using bench = test::device_bench<>;

constexpr const char* identity_7 = "00 FE FD01 05 07 01 01 08 00 000001 05 03 0000 00 00FD 00FD 01";

std::string absent_commands(const generic_options& options) {
  std::vector<unsigned> absent;
  for (const auto& group : {universal_commands(), common_practice_commands()}) {
    for (const any_command& each : group) {
      if (bench{options}.ask(each.info.number) == "40") absent.push_back(each.info.number);
    }
  }
  return fmt::format("{}", fmt::join(absent, " "));
}

TEST(GenericDevice, HasTheCommandsOfItsRevision) {
  EXPECT_EQ(absent_commands({.hart_revision = 7}), "");
  EXPECT_EQ(absent_commands({.hart_revision = 6}), "89 90 95 103 104");
  EXPECT_EQ(absent_commands({.hart_revision = 5}),
            "7 8 9 20 21 22 71 72 73 76 79 89 90 95 103 104 105 106");
  bench{{.commands = {0, 1}}}.expect({{1, "", "00 0C 41C80000"}, {2, "", "40"}, {200, "", "40"}});
}

TEST(GenericDevice, AnswersInTheFormsOfHart7) {
  bench{}.expect({
      {0, "", identity_7},
      {2, "", "00 41000000 41C80000"},
      {3, "", "00 41000000 0C41C80000 2041AC0000 0740800000 3A41C00000"},
      {7, "", "00 00 01"},
      {8, "", "00 41 40 41 53"},
      {9, "F7 F5 63", "00 00 F7402041AC0000C0 F5542741000000C0 6300FA7FA0000030 00000000"},
      {14, "", "00 000000 0C 437A0000 C37A0000 3F800000"},
      {15, "", "00 00 00 0C 42C80000 00000000 00000000 00 FA 00"},
      {33, "01 F4 00 00 00", "00 012041AC0000 F43941C80000 000C41C80000 000C41C80000"},
      {38, "", "00 0000"},
      {48, "", "00 000000000000 00 00 00"},
      {54, "01", "00 01 000000 20 42AA0000 C2200000 00000000 40A00000 40 FA 00000C80 00"},
      {72, "", "00 02"},
  });
}

TEST(GenericDevice, AnswersInTheFormsOfHart6) {
  bench{{.hart_revision = 6}}.expect({
      {0, "", "00 FE FD01 05 06 01 01 08 00 000001 05 03 0000 00"},
      {9, "00", "00 00 00410C41C80000C0"},
      {6, "05", "00 05 00"},
      {38, "1234", "00"},
      {54, "01", "00 01 000000 20 42AA0000 C2200000 00000000 40A00000 40 FA"},
      {71, "03", "0A"},
      {72, "01", "00"},
      {105, "", "00 00 01 00FAFAFA"},
  });
}

TEST(GenericDevice, AnswersInTheFormsOfHart5) {
  bench{{.hart_revision = 5, .assignments = {0, 1, 250, 250}}}.expect({
      {0, "", "00 FE FD01 05 05 01 01 08 00 000001"},
      {15, "", "00 00 00 0C 42C80000 00000000 00000000 00 FD"},
      {33, "63", "02"},
      {110, "", "00 0C41C80000 2041AC0000"},
      {6, "10", "02"},
      {6, "0F 01", "00 0F"},
      {3, "", "00 40800000 0C41C80000 2041AC0000"},
  });
}

TEST(GenericDevice, RefusesWithTheRightCodeAndChangesNothing) {
  bench loop;
  loop.expect({
      {6, "40 01", "02"},
      {9, "", "05"},
      {9, "FF", "02"},
      {18, "314C70C20820", "05"},
      {34, "BF800000", "04"},
      {34, "42C80000", "03"},
      {34, "7FA00000", "02"},
      {35, "0C 42C80000 447A0000", "09"},  // 447A0000 is 1000.
      {35, "0C 42C80000 C47A0000", "0A"},
      {35, "0C 447A0000 00000000", "0B"},
      {35, "0C C47A0000 00000000", "0C"},
      {35, "0C 447A0000 C47A0000", "0D"},
      {35, "0C 42C80000 42C80000", "1D"},
      {35, "20 42C80000 00000000", "12"},
      {38, "0007", "09"},
      {40, "41C80000", "03"},
      {40, "3F800000", "04"},
      {44, "20", "02"},
      {45, "40800000", "09"},
      {47, "04", "02"},
      {51, "01 09", "02"},
      {52, "09", "11"},
      {53, "09 0C", "0B"},
      {53, "01 0C", "0C"},
      {54, "63", "02"},
      {55, "09 3F800000", "0B"},
      {56, "09 010203", "0B"},
      {59, "15", "03"},
      {59, "04", "04"},
      {72, "03", "02"},
      {79, "00 02 0C 42480000 C0", "0A"},
      {79, "09 01 0C 42480000 C0", "11"},
      {79, "00 01 07 42480000 C0", "12"},
      {89, "01 1E027E 00000000 0000", "09"},
      {89, "01 01027E FFFFFFFF 0000", "03"},
      {103, "03 00007D00 001D4C00", "09"},
      {104, "00 05 41 0C 42480000", "0D"},
      {104, "00 02 40 0C 42480000", "0B"},
      {104, "00 02 41 20 42480000", "0C"},
      {107, "63", "02"},
      {108, "000D 00", "02"},
      {109, "02 00", "02"},
  });
  EXPECT_TRUE(loop.device.carried_out().empty());
  loop.expect({{0, "", identity_7}, {2, "", "00 41000000 41C80000"}, {50, "", "00 00010203"}});
}

TEST(GenericDevice, KeepsWhatIsWrittenThroughAReset) {
  bench loop;
  loop.expect({
      {17, "51204E4CD2534CF4A0105820389545308208208208208208",
       "00 51204E4CD2534CF4A0105820389545308208208208208208"},
      {18, "314B71C31820 820820820820820820820820 110C7E",
       "00 314B71C31820 820820820820820820820820 110C7E"},
      {19, "010203", "00 010203"},
      {22, "E9 00000000000000 0000000000000000 0000000000000000 0000000000000000",
       "00 E9 00000000000000 0000000000000000 0000000000000000 0000000000000000"},
      {34, "40200001", "08 40200000"},
      {49, "0A0B0C", "00 0A0B0C"},
      {55, "01 41000000", "00 01 41000000"},
      {56, "01 040506", "00 01 040506"},
      {59, "09", "00 09"},
      {6, "21 01", "00 21 01"},
      {41, "", "00"},
      {106, "", "00"},
      {42, "", "00"},
      {0, "", "00 FE FD01 05 07 01 01 08 00 000001 09 03 000A 00 00FD 00FD 01"},
      {12, "", "00 51204E4CD2534CF4A0105820389545308208208208208208"},
      {13, "", "00 314B71C31820 820820820820820820820820 110C7E"},
      {14, "", "00 0A0B0C 0C 437A0000 C37A0000 3F800000"},
      {15, "", "00 00 00 0C 42C80000 00000000 40200000 00 FA 00"},
      {16, "", "00 010203"},
      {20, "", "00 E9 00000000000000 0000000000000000 0000000000000000 0000000000000000"},
      {54, "01", "00 01 040506 20 42AA0000 C2200000 41000000 40A00000 40 FA 00000C80 00"},
  });
  EXPECT_EQ(loop.device.settings().tag, text{"LT-101"});
  EXPECT_EQ(loop.device.poll_address(), polling_address{33});
  EXPECT_EQ(loop.device.reply_preambles(), 9U);
  EXPECT_EQ(loop.device.carried_out()[2].command, 19);
  EXPECT_EQ(to_hex(loop.device.carried_out()[2].data), "010203");
}

TEST(GenericDevice, AnswersABroadcastOnlyIfItIsMeant) {
  bench loop{{.tag = "LT-101", .long_tag = "A"}};
  loop.broadcast = true;
  loop.expect({
      {11, "314B71C31820", identity_7},
      {11, "314B71C31821", "silence"},
      {11, "314B", "silence"},
      {21, "41 00000000000000 0000000000000000 0000000000000000 0000000000000000", identity_7},
      {21, "42 00000000000000 0000000000000000 0000000000000000 0000000000000000", "silence"},
      {42, "", "silence"},
      {73, "", "silence"},
  });
  loop.device.arm_for_finding(true);
  loop.expect({{73, "", identity_7}});
  EXPECT_FALSE(loop.device.answer({.command = 1, .short_frame = true}, loop.now));
}

TEST(GenericDevice, KeepsItsFlagsForEachMaster) {
  bench loop;
  EXPECT_EQ(loop.status(), 0x20U);
  EXPECT_EQ(loop.status(), 0x00U);
  loop.expect({{19, "010203", "00 010203"}});
  EXPECT_EQ(loop.status(), 0x40U);
  loop.expect({{38, "0001", "00 0001"}});
  EXPECT_EQ(loop.status(), 0x00U);
  loop.primary = false;
  EXPECT_EQ(loop.status(), 0x60U);
  loop.primary = true;
  loop.expect({{42, "", "00"}});
  EXPECT_EQ(loop.status(), 0x20U);
}

TEST(GenericDevice, OffersMoreStatusUntilAMasterRepeatsIt) {
  bench loop;
  loop.device.set_additional_status(from_hex("110000000000 01"));
  loop.expect({{48, "110000000000", "05"}, {48, "100000000000010000", "0E 110000000000010000"}});
  EXPECT_EQ(loop.status(), 0x10U);
  loop.expect({{48, "110000000000010000", "00 110000000000010000"},
               {9, "00", "00 01 00410C41C80000C0 00000000"}});
  EXPECT_EQ(loop.status(), 0x00U);
  loop.primary = false;
  EXPECT_EQ(loop.status(), 0x30U);
  loop.primary = true;
  loop.device.set_additional_status(from_hex("12"));
  loop.device.set_malfunction(true);
  EXPECT_EQ(loop.status(), 0x90U);
  EXPECT_EQ(loop.device.loop_current(), 21);
}

TEST(GenericDevice, RefusesChangesWhileProtectedOrLocked) {
  bench{{.write_protected = true}}.expect({{19, "010203", "07"},
                                           {43, "", "07"},
                                           {89, "01 110C7E 00000000 0000", "07"},
                                           {16, "", "00 000000"}});
  bench loop;
  loop.expect({{71, "01", "00 01"}, {76, "", "00 05"}, {19, "010203", "00 010203"}});
  loop.primary = false;
  loop.expect({{19, "040506", "10"}, {42, "", "10"}, {71, "00", "10"}, {16, "", "00 010203"}});
  loop.device.power_cycle();
  loop.expect({{76, "", "00 00"}, {71, "03", "00 03"}, {19, "040506", "10"}});
  loop.device.power_cycle();
  loop.expect({{76, "", "00 0B"},
               {48, "", "00 000000000000 00 00 80"},
               {71, "00", "00 00"},
               {19, "040506", "00 040506"}});
}

TEST(GenericDevice, DrivesTheCurrentFromThePvAndItsRange) {
  bench loop;
  loop.expect({{47, "01", "00 01"},
               {2, "", "00 41400000 42480000"},
               {47, "00", "00 00"},
               {35, "0C 00000000 42C80000", "00 0C 00000000 42C80000"},
               {2, "", "00 41800000 42960000"},                          // Reversed: 16 mA, 75 %.
               {35, "07 3F000000 00000000", "00 07 3F000000 00000000"},  // 0 to 0.5 bar.
               {2, "", "00 41400000 42480000"},
               {35, "0C 3F000000 00000000", "0E 0C 3F000000 00000000"},
               {36, "", "00"},
               {2, "", "00 41A00000 42C80000"},
               {37, "", "00"},
               {15, "", "00 00 00 0C 42480000 41C80000 00000000 00 FA 00"}});
  loop.device.set_variable(0, 240);
  EXPECT_EQ(loop.device.loop_current(), 20.5F);
  EXPECT_EQ(loop.status(), 0x44U);
  loop.expect({{37, "", "0E"}, {15, "", "00 00 00 0C 437A0000 43700000 00000000 00 FA 00"}});
  loop.device.set_variable(0, -300);
  loop.device.set_variable(1, 90);
  EXPECT_EQ(loop.device.loop_current(), 3.8F);
  EXPECT_EQ(loop.status(), 0x47U);
  loop.expect({{36, "", "0A"}, {43, "", "0A"}, {52, "01", "09"}});
}

TEST(GenericDevice, FixesTrimsAndParksTheCurrent) {
  bench loop{{.zero_error = 0.125F, .gain_error = -0.25F}};
  loop.expect({{40, "40800000", "00 40800000"}, {46, "41A00000", "09"}, {45, "41000000", "03"}});
  EXPECT_EQ(loop.status(), 0x08U);
  EXPECT_EQ(loop.device.meter_reading(), 4.125F);
  loop.expect({{45, "40840000", "00 40840000"}, {40, "41A00000", "00 41A00000"}});
  EXPECT_EQ(loop.device.meter_reading(), 19.75F);
  loop.expect({{46, "419E0000", "00 419E0000"}, {40, "00000000", "00 00000000"}});
  EXPECT_EQ(loop.device.meter_reading(), 8);
  EXPECT_EQ(loop.status(), 0x40U);
  loop.expect({{40, "41400000", "00 41400000"}, {42, "", "00"}, {2, "", "00 41000000 41C80000"}});
  loop.expect({{6, "01 00", "00 01 00"}, {2, "", "00 40800000 41C80000"}, {40, "41400000", "0B"}});
  EXPECT_EQ(loop.status(), 0x48U);
}

TEST(GenericDevice, ConvertsValuesLimitsAndRangeToANewUnit) {
  bench loop;
  loop.device.set_variable(1, 25);
  loop.expect({{44, "08", "00 08"},  // Millibar: 250 in 0 to 1000, with limits of 2500.
               {1, "", "00 08 437A0000"},
               {2, "", "00 41000000 41C80000"},
               {14, "", "00 000000 08 451C4000 C51C4000 41200000"},
               {15, "", "00 00 00 08 447A0000 00000000 00000000 00 FA 00"},
               {53, "01 21", "00 01 21"},  // 77 °F, in -40 to 185, with a span of at least 9.
               {33, "01", "00 01 21 429A0000"},
               {51, "01 00", "00 01 00 02 03"},
               {14, "", "00 000000 21 43390000 C2200000 41100000"},
               {15, "", "00 00 00 21 43390000 C2200000 00000000 00 FA 00"}});
}

TEST(GenericDevice, ZeroesDampsAndSimulatesVariables) {
  bench loop;
  loop.expect({{43, "", "00"}, {1, "", "00 0C 00000000"}, {34, "40000000", "00 40000000"}});
  loop.device.set_variable(0, 125);
  loop.now += 2s;
  loop.expect({{52, "02", "00 02"}, {33, "02", "00 02 07 00000000"}});
  EXPECT_NEAR(loop.device.variable(0), 63.21, 0.01);  // One time constant into a step of 100.
  loop.now += 1h;
  loop.expect({{79, "00 01 0C 42480000 80", "00 00 01 0C 42480000 80"},
               {2, "", "00 41400000 42480000"},
               {48, "", "00 000000000000 00 00 01"},
               {79, "00 00 FA 7FA00000 00", "00 00 00 0C 42C80000 C0"}});
}

TEST(GenericDevice, RunsItsClockAndCountsFrames) {
  bench loop;
  loop.expect({{90, "", "00 010100 00000000 010100 00000000 03"},
               {89, "01 1F0C7E A4CB0300 0000", "00 01 1F0C7E A4CB0300"},  // 23:59:59.
               {72, "02", "00 02"}});
  EXPECT_TRUE(loop.device.squawking());
  loop.now += 2s;
  loop.expect({{90, "", "00 01017F 00007D00 1F0C7E A4CB0300 01"},
               {89, "00 000000 00000000 0000", "00 00 01017F 00007D00"},
               {73, "", "silence"},
               {95, "", "00 0007 0005 0000"}});
  EXPECT_FALSE(loop.device.squawking());
}

TEST(GenericDevice, RefusesASetUpThatNoDeviceCouldHave) {
  const auto refused = [](const generic_options& options, std::string_view cause) {
    return test::fails([&] { return generic_device{options}.bursting(); }, errc::invalid_value,
                       cause);
  };
  EXPECT_TRUE(refused({.hart_revision = 4}, "revision"));
  EXPECT_TRUE(refused({.hart_revision = 5, .address = {16}}, "polling address"));
  EXPECT_TRUE(refused({.tag = "lower"}, "tag"));
  EXPECT_TRUE(refused({.assignments = {9}}, "PV"));
  EXPECT_TRUE(test::fails([] { generic_device{}.set_variable(4, 0); }, errc::invalid_value));
}

TEST(GenericDeviceBurst, TakesEveryTurnBeforeHart7) {
  bench loop{{.hart_revision = 5}};
  EXPECT_EQ(loop.burst_after(0s), "");
  loop.expect(
      {{108, "09", "02"}, {108, "21", "00 21"}, {107, "01", "00 01"}, {109, "01", "00 01"}});
  EXPECT_TRUE(loop.device.bursting());
  EXPECT_EQ(loop.burst_after(0s), "33: 012041AC0000");
  EXPECT_EQ(loop.burst_after(0s), "33: 012041AC0000");
  loop.expect({{109, "00 05", "00 00"}});
  EXPECT_FALSE(loop.device.bursting());
}

TEST(GenericDeviceBurst, SendsEachMessageAtItsPeriod) {
  bench loop;
  loop.expect({
      {103, "01 00017700 00007D00", "08 01 0001F400 0001F400"},  // 3 s becomes 4 s.
      {108, "0002 01", "00 0002 01"},
      {107, "02 01", "00 0201FAFAFAFAFAFA 00"},
      {109, "01", "00 01"},
      {109, "01 01", "00 01 01"},
      {105, "01", "00 01 1F 00FAFAFAFAFAFAFA 01 03 0002 0001F400 0001F400 00 00 FA 7FA00000"},
      {105, "", "00 01 01 0201FAFAFAFAFAFA 00 03 0001 00007D00 001D4C00 00 00 FA 7FA00000"},
  });
  EXPECT_EQ(loop.burst_after(0s), "1: 0C41C80000");
  EXPECT_EQ(loop.burst_after(0s), "2: 4100000041C80000");
  EXPECT_EQ(loop.burst_after(999ms), "");
  EXPECT_EQ(loop.burst_after(1ms), "1: 0C41C80000");
  EXPECT_EQ(loop.burst_after(3s), "2: 4100000041C80000");
  EXPECT_EQ(loop.burst_after(0s), "1: 0C41C80000");
  loop.expect({{95, "", "00 0008 0007 0005"}});
}

TEST(GenericDeviceBurst, WaitsForItsTriggerOrItsLongestPeriod) {
  struct trigger {
    const char* request;
    float quiet;
    float firing;
  };
  for (const trigger& row : std::to_array<trigger>({{"00 01 41 0C 40800000", 29, 20},
                                                    {"00 02 41 07 3F000000", 50, 51},
                                                    {"00 03 41 0C 41A00000", 20, 19},
                                                    {"00 04 00 FA 7FA00000", 25, 26}})) {
    SCOPED_TRACE(row.request);
    bench loop;
    ASSERT_EQ(loop.ask(104, row.request), "00" + to_hex(from_hex(row.request)));
    loop.expect({{108, "0009 00", "00 0009 00"}, {109, "01 00", "00 01 00"}});
    EXPECT_NE(loop.burst_after(0s), "");
    loop.device.set_variable(0, row.quiet);
    EXPECT_EQ(loop.burst_after(59s), "");
    EXPECT_NE(loop.burst_after(1s), "");
    loop.device.set_variable(0, row.firing);
    EXPECT_EQ(loop.burst_after(999ms), "");
    EXPECT_NE(loop.burst_after(1ms), "");
  }
}

TEST(GenericDeviceBurst, DropsATriggerThatDoesNotSuitNewContent) {
  bench{}.expect({{104, "00 02 41 0C 42480000", "00 00 02 41 0C 42480000"}, {108, "02", "08 02"}});
}

struct write_level {
  static constexpr command_info info{130, "write_level", effect::write, "Sets the level"};
  std::uint8_t level = 0;

  void describe(fields& field) { field("level", level, {.min = 10, .max = 90}); }
  using reply = write_level;
};

class detector : public generic_device {
 public:
  explicit detector(generic_options options = {}) : generic_device{std::move(options)} {
    on<write_level>([this](write_level asked) {
      if (asked.level == 66) refuse(9);
      if (asked.level == 77) stay_silent();
      if (asked.level % 5 != 0) warn(8);
      level_ = asked.level = static_cast<std::uint8_t>(asked.level / 5 * 5);
      return asked;
    });
  }

 private:
  void advance_to(time_point moment) override {
    if (!fixed_current()) last_free_ = moment;
    if (moment - last_free_ >= 15min) release_fixed_current();
  }
  void restarted() override { fall_silent_for(5s); }
  [[nodiscard]] bytes additional_status() const override { return {level_}; }
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> generic) const override {
    return generic.set(device_status::malfunction, level_ > 50);
  }
  [[nodiscard]] float process_current() const override { return 1; }

  std::uint8_t level_ = 0;
  time_point last_free_;
};

TEST(DerivedDevice, AddsCommandsAndStatusOfItsOwn) {
  test::device_bench<detector> loop;
  loop.expect({{130, "", "05"},
               {130, "09", "04"},
               {130, "5B", "03"},
               {130, "42", "09"},
               {130, "4D", "silence"},
               {130, "3E", "08 3C"}});
  EXPECT_EQ(loop.device.carried_out().size(), 1U);
  loop.expect({{48, "", "00 3C"}});
  EXPECT_EQ(loop.status(), 0xD0U);
}

TEST(DerivedDevice, LetsItsTimersLapse) {
  test::device_bench<detector> loop;
  loop.expect({{40, "41400000", "00 41400000"}});
  loop.now += 15min - 1ms;
  loop.expect({{2, "", "00 41400000 41C80000"}});
  loop.now += 1ms;
  loop.expect({{2, "", "00 3F800000 41C80000"}, {42, "", "00"}});
  loop.now += 5s - 1ms;
  loop.expect({{1, "", "silence"}});
  loop.now += 1ms;
  loop.expect({{1, "", "00 0C 41C80000"}});
}

}  // namespace
}  // namespace hart::sim

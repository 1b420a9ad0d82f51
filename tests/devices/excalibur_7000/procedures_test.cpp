#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "support/procedure_rig.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;
using excalibur_7000::level_trim;
using excalibur_7000::read_strapping_table;
using excalibur_7000::vessel_dimensions;
using excalibur_7000::write_strapping_table;
using tank = rig<sim::excalibur_7000_device>;

long times_sent(const tank& bench, unsigned command) {
  return std::ranges::count(bench.instrument.carried_out(), command, &request::command);
}

bool mentions(const error& failure, std::string_view words) {
  return is_error(failure, failure.code(), words);
}

void fill_when_asked(tank& bench) {
  bench.instrument.set_probe_error(0.2F, 0.8F);
  bench.staff.on_perform = [&bench](const std::string&) {
    bench.instrument.set_level(times_sent(bench, 159) == 0 ? 0.5F : 3.5F);
  };
  bench.staff.on_measure = [&bench](const std::string&) {
    return times_sent(bench, 159) == 0 ? 0.5F : 3.5F;
  };
}

TEST(LevelTrim, CorrectsTheLevelOrSaysHowFarItGot) {
  disturb_every_step<sim::excalibur_7000_device>(
      level_trim{}, fill_when_asked, [](tank& bench, const result<level_trim::outcome>& outcome) {
        EXPECT_LE(times_sent(bench, 159), 1);
        EXPECT_LE(times_sent(bench, 160), times_sent(bench, 159));
        if (outcome) {
          bench.instrument.set_level(2);
          EXPECT_NEAR(bench.instrument.variable(0), 2, 0.001);
        } else if (times_sent(bench, 159) == 1) {
          EXPECT_TRUE(mentions(outcome.error(), "run level-trim again")) << outcome.error().what();
        }
      });
}

TEST(LevelTrim, ChangesNothingForLevelsThatCannotWork) {
  tank bench;
  EXPECT_TRUE(is_error(bench.run(level_trim{1}).error(), errc::invalid_value, "give low and high"));
  fill_when_asked(bench);
  EXPECT_TRUE(is_error(bench.run(level_trim{1, 1.19F}).error(), errc::invalid_value, "0.2 m"));
  EXPECT_TRUE(is_error(bench.run(level_trim{3.9F}).error(), errc::invalid_value, "5 %"));
  EXPECT_TRUE(is_error(bench.run(level_trim{1, 4.1F}).error(), errc::invalid_value, "4 m"));
  EXPECT_TRUE(is_error(bench.run(level_trim{2, 1}).error(), errc::invalid_value, "above low"));
  EXPECT_EQ(times_sent(bench, 159), 0);
  EXPECT_TRUE(bench.run(level_trim{1, 1.2F}).has_value());
}

TEST(LevelTrim, AsksAgainForAHighLevelThatIsTooClose) {
  tank bench;
  fill_when_asked(bench);
  float answer = -2.5F;
  bench.staff.on_measure = [&](const std::string&) { return answer += 3; };
  EXPECT_EQ(bench.run(level_trim{0.5F}).value().high, 3.5F);
}

TEST(LevelTrim, DoesNotTrimTheHighPointOfATankThatWasNotFilled) {
  tank bench;
  bench.staff.on_perform = [](const std::string&) {};
  EXPECT_TRUE(
      is_error(bench.run(level_trim{1.5F, 3}).error(), errc::procedure_failed, "not risen"));
  bench.staff.on_perform = {};
  EXPECT_TRUE(is_error(bench.run(level_trim{1.5F, 1.75F}, 1min).error(), errc::procedure_failed,
                       "the low point is trimmed to 1.5 m"));
  EXPECT_EQ(times_sent(bench, 160), 0);
}

TEST(LevelTrim, UnattendedWaitsForEachLevelToSettle) {
  virtual_clock clock;
  auto wire = sim::make_loop(clock, {"excalibur-7000+trim"});
  client link = sim::connect(clock, wire, "", {.plugins = all_plugins()});
  const device target = link.identify(polling_address{0});
  attendant nobody;
  EXPECT_NEAR(target.execute(read_primary_variable{}).value, 0.575, 0.001);
  target.perform(level_trim{0.5F, 3.5F}, nobody);
  EXPECT_NEAR(target.execute(read_primary_variable{}).value, 3.5, 0.001);
}

TEST(LevelTrim, UnattendedDoesNotTakeTheHighLevelForTheLowOne) {
  tank bench;
  bench.instrument.set_level(1.5F);
  EXPECT_TRUE(is_error(bench.run(level_trim{1.25F, 1.5F}, 1min).error(), errc::procedure_failed,
                       "did not finish"));
  EXPECT_EQ(times_sent(bench, 159), 0);
}

TEST(LevelTrim, StopsAtARefusalOrAFailedSignal) {
  tank bench;
  fill_when_asked(bench);
  bench.instrument.settings().write_protected = true;
  EXPECT_TRUE(is_error(bench.run(level_trim{}).error(), errc::refused, "write protected"));
  bench.instrument.settings().write_protected = false;
  bench.instrument.set_fault(excalibur_7000::fault::pfm_failure);
  EXPECT_TRUE(is_error(bench.run(level_trim{}).error(), errc::procedure_failed, "PFM"));
  EXPECT_EQ(times_sent(bench, 159), 0);
}

void three_points(tank& bench) { bench.instrument.set_strapping_table({0, 1, 2}); }

constexpr write_strapping_table new_points{{{{0, 5}, {1, 6.5F}, {2, 8}}}};

TEST(StrappingTable, IsReadWholeOrNotAtAll) {
  disturb_every_step<sim::excalibur_7000_device>(
      read_strapping_table{}, three_points, [](tank& bench, const auto& outcome) {
        EXPECT_EQ(times_sent(bench, 155), 0);
        if (!outcome) return;
        EXPECT_EQ(to_csv(*outcome), "index,value\n0,0\n1,1\n2,2\n");
      });
}

TEST(StrappingTable, MayHaveEveryIndex) {
  tank bench;
  bench.instrument.set_strapping_table(std::vector<float>(256, 1));
  auto table = bench.run(read_strapping_table{}).value();
  table.points[255].value = 7;
  EXPECT_EQ(bench.run(write_strapping_table{table}).value().written, 256);
  EXPECT_EQ(bench.instrument.strapping_table().back(), 7);
}

TEST(StrappingTable, IsLoadedOrTheErrorSaysThatItChanged) {
  disturb_every_step<sim::excalibur_7000_device>(
      new_points, three_points, [](tank& bench, const auto& outcome) {
        if (outcome) {
          EXPECT_EQ(bench.instrument.strapping_table(), (std::vector<float>{5, 6.5F, 8}));
        } else if (!mentions(outcome.error(), "load the table again")) {
          EXPECT_EQ(bench.instrument.strapping_table(), (std::vector<float>{0, 1, 2}));
        }
      });
}

TEST(StrappingTable, NamesThePointsThatWereWritten) {
  tank bench;
  three_points(bench);
  bench.wire.inject({sim::fault_kind::lost_request, sim::fault::always, 6});
  EXPECT_TRUE(is_error(bench.run(new_points).error(), errc::no_reply,
                       "points 0 to 1 were written, point 2 may have been"));
}

TEST(StrappingTable, NoticesAPointThatWasNotKept) {
  tank bench;
  bench.staff.on_report = [&](const std::string& step) {
    if (step == "Checking point 1.") three_points(bench);
  };
  EXPECT_TRUE(is_error(bench.run(new_points).error(), errc::procedure_failed,
                       "point 1 was written as 6.5, but reads 1"));
}

TEST(StrappingTable, WritesNothingOfATableThatDoesNotFit) {
  tank bench;
  bench.instrument.set_strapping_table({0, 1});
  EXPECT_TRUE(is_error(bench.run(new_points).error(), errc::invalid_value, "no point 2"));
  EXPECT_TRUE(is_error(bench.run(write_strapping_table{{{{1, 5}, {1, 6}}}}).error(),
                       errc::invalid_value, "must rise"));
  three_points(bench);
  bench.instrument.settings().write_protected = true;
  EXPECT_TRUE(is_error(bench.run(new_points).error(), errc::refused, "write protected"));
  EXPECT_EQ(times_sent(bench, 155), 0);
}

constexpr vessel_dimensions new_vessel{{unit::centimetres, 150, 800, 50}};

TEST(VesselDimensions, FindsTheFormThatTheDeviceTakes) {
  for (const bool long_form : {false, true}) {
    const auto set_up = [long_form](tank& bench) {
      bench.instrument.need_long_vessel_dimensions(long_form);
      bench.target.execute(excalibur_7000::write_vessel_type{excalibur_7000::vessel_type::sphere});
    };
    disturb_every_step<sim::excalibur_7000_device>(
        new_vessel, set_up, [long_form](tank& bench, const auto& outcome) {
          for (const request& sent : bench.instrument.carried_out()) {
            if (sent.command != 146) continue;
            EXPECT_EQ(to_hex(sent.data),
                      std::string{long_form ? "05" : ""} + "30431600004448000042480000");
          }
          if (!outcome) return;
          EXPECT_EQ(to_json(to_value(*outcome)),
                    R"({"vessel":"sphere","unit":"m","radius":1.5,"length":8,"end_depth":0.5})");
        });
  }
}

TEST(VesselDimensions, FailsIfTheDeviceHoldsSomethingElse) {
  struct forgetful : sim::excalibur_7000_device {
    forgetful() {
      on_raw(146, effect::write, [](byte_view data) { return bytes{data.begin(), data.end()}; });
    }
  };
  rig<forgetful> bench;
  EXPECT_TRUE(is_error(bench.run(new_vessel).error(), errc::procedure_failed, "now holds"));
  bench.instrument.settings().write_protected = true;
  EXPECT_TRUE(is_error(bench.run(new_vessel).error(), errc::refused, "write protected"));
}

}  // namespace
}  // namespace hart::test

#include <hart/commands/common_practice.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/xgardiq.hpp>

#include "support/refusing.hpp"
#include "support/restore_check.hpp"

namespace hart::test {
namespace {

using namespace std::chrono_literals;
using any_transmitter = rig<sim::generic_device>;

void change_everything(any_transmitter& bench) {
  const device& target = bench.target;
  target.execute(write_tag{"FT-9", "A \"SPARE\", #2", std::chrono::year{2030} / 2 / 3});
  target.execute(write_long_tag{"Kessel s\u00FCd"});
  target.execute(write_message{"HELLO"});
  target.execute(write_assembly_number{77});
  target.execute(write_assignments{{2, 1, 0, 3}});
  target.execute(write_primary_unit{unit::millibar});
  target.execute(write_variable_unit{1, unit::degrees_fahrenheit});
  target.execute(write_transfer_function{transfer_function::square_root});
  target.execute(write_range{unit::millibar, 8000.1F, 250});
  target.execute(write_damping{1.5s});
  target.execute(write_reply_preambles{7});
  target.execute(write_burst_command{3, 1});
  target.execute(write_burst_period{1, 2s, 8s});
  target.execute(write_polling_address{9, false});
}

long writes_by(const any_transmitter& bench) {
  return std::ranges::count_if(bench.instrument.carried_out(), [](const request& each) {
    return each.effect != effect::read && each.command != 48;
  });
}

class Restore : public testing::Test {
 protected:
  Restore() {
    change_everything(original);
    wanted = backup_of(original);
  }

  plant::backup edited(std::string_view from, std::string_view to) const {
    std::string json = to_json(wanted);
    return plant::parse_backup(json.replace(json.find(from), from.size(), to), all_plugins());
  }

  any_transmitter original;
  any_transmitter spare{sim::generic_options{.device_id = 2}};
  plant::backup wanted;
};

TEST(RestoreAnyDevice, CopiesEverySettingEvenAfterAFailureAtEachStep) {
  check_restores<sim::generic_device>(change_everything);
}

TEST_F(Restore, LeavesAddressAndLineAloneUnlessAskedAndListsThem) {
  std::set<std::string> left;
  for (const auto& each : plant::plan_restore(backup_of(spare), wanted).left)
    left.insert(each.found.setting);
  EXPECT_EQ(left, (std::set<std::string>{"burst", "polling_address", "reply_preambles"}));
  EXPECT_EQ(writes_by(spare), 0);
  ASSERT_TRUE(restore_to(spare, wanted, {}).has_value());
  EXPECT_EQ(spare.instrument.poll_address().number, 0U);
  EXPECT_EQ(spare.instrument.settings().tag, "FT-9");
}

TEST_F(Restore, WritesOnlyWhatDiffers) {
  const long before = writes_by(original);
  EXPECT_EQ(restore_to(original, edited("HELLO", "OTHER")).value(),
            std::vector<std::string>{"message"});
  EXPECT_EQ(writes_by(original), before + 1);
}

TEST_F(Restore, RefusesAnotherTypeOrAnImpossibleValueBeforeAnyWrite) {
  EXPECT_TRUE(
      is_error(restore_to(spare, edited("64769", "64770")).error(), errc::wrong_device, "0xFD02"));
  EXPECT_TRUE(is_error(restore_to(spare, edited("\"damping\": 1.5", "\"damping\": -1")).error(),
                       errc::value_too_small, "damping"));
  EXPECT_EQ(writes_by(spare), 0);
}

TEST_F(Restore, SaysWhatWasAndWasNotWritten) {
  spare.staff.on_report = [this](const std::string& step) {
    if (step == "Writing message") spare.instrument.settings().write_protected = true;
  };
  EXPECT_TRUE(
      is_error(restore_to(spare, wanted).error(), errc::refused,
               "Written: tag, long_tag. Perhaps in part: message. Not written: assembly_number, "));
}

TEST_F(Restore, FailsIfTheDeviceDoesNotKeepAValue) {
  spare.on_request([this] { spare.instrument.settings().assembly_number = 0; });
  EXPECT_TRUE(is_error(restore_to(spare, wanted).error(), errc::procedure_failed,
                       "assembly_number: 0 -> 77"));
}

TEST_F(Restore, AnImpossibleDateIsNoObstacle) {
  EXPECT_TRUE(restore_to(spare, edited("\"2030-02-03\"", "null")).has_value());
  EXPECT_EQ(spare.instrument.settings().tag, "FT-9");
}

TEST_F(Restore, ADifferenceHasItsUnitsAndALiveValueIsNone) {
  original.instrument.set_variable(2, 3);
  original.target.execute(write_range{unit::millibar, 9000, 250});
  EXPECT_EQ(differences_from(original, wanted), "range.upper: 9000 mbar -> 8000.1 mbar");
  EXPECT_EQ(fmt::to_string(fmt::join(plant::compare(wanted, wanted).not_checked, ";")),
            "current_trim: it cannot be read back");
}

TEST_F(Restore, ABadFileIsRefusedWithItsLine) {
  for (const auto& [from, to, cause] :
       std::to_array<std::tuple<std::string, std::string, std::string>>({
           {"\"version\": 1", "\"version\": 2, \"more\": 1", "line 3: it has version 2"},
           {"\"device\"", "\"colour\": 1, \"device\"", "line 4: there is no key 'colour'"},
           {"\"HELLO\"", "5", "line 17: in message: message cannot be '5'"},
           {"\"message\"", "\"massage\"", "line 17: generic has no setting 'massage'"},
           {"\"descriptor\"", "\"x\": 1, \"descriptor\"", "line 11: in tag: there is no field 'x'"},
           {"\"address\": 9", "\"address\": 265", "address cannot be '265'"},
           {"\"HELLO\"", "\"A\", \"message\": \"B\"", "line 17: 'message' is given twice"},
           {"\"HELLO\"", "HELLO", "line 17: this is not JSON"},
           {"\"HELLO\"", std::string(100000, '['), "nested more than 16"},
       })) {
    try {
      edited(from, to);
      ADD_FAILURE() << to;
    } catch (const error& fault) {
      EXPECT_EQ(fault.kind(), error_kind::bad_input);
      EXPECT_TRUE(is_error(fault, fault.code(), cause));
    }
  }
}

TEST(RestoreOlderDevices, NameWhatTheyCannotGive) {
  for (const unsigned revision : {5U, 6U}) {
    any_transmitter first{sim::generic_options{.hart_revision = revision, .tag = "ONE"}};
    any_transmitter second{sim::generic_options{.hart_revision = revision, .tag = "TWO"}};
    const plant::backup saved = backup_of(first);
    EXPECT_EQ(std::ranges::count(saved.not_read, "long_tag", &plant::omission::setting),
              revision == 5 ? 1 : 0);
    EXPECT_EQ(restore_to(second, saved).value(), std::vector<std::string>{"tag"});
  }
}

TEST(RestoreOlderDevices, TakeNoParkedCurrentForATest) {
  any_transmitter first{sim::generic_options{.hart_revision = 5, .upper_range = 50}};
  any_transmitter parked{sim::generic_options{.hart_revision = 5, .address = {3}}};
  parked.target = parked.link.identify(tag{"PT-101"});
  EXPECT_EQ(restore_to(parked, backup_of(first)).value(), std::vector<std::string>{"range"});
}

TEST_F(Restore, ANullInsideAListIsLeftAsItIs) {
  spare.target.execute(write_variable_damping{1, 4s});
  ASSERT_TRUE(restore_to(spare, edited(R"("damping": 0)", R"("damping": null)")).has_value());
  EXPECT_EQ(spare.target.execute(read_variable_information{1}).damping, 4s);
}

TEST(Backup, ARefusedReadIsAnOmissionOnlyWithoutAPlugin) {
  rig<refusing<sim::generic_device>> unknown;
  unknown.instrument.refused = {read_message::info.number};
  EXPECT_EQ(backup_of(unknown).not_read.at(0).setting, "message");

  rig<refusing<sim::xgardiq_device>> known;
  known.instrument.refused = {read_message::info.number};
  EXPECT_TRUE(fails([&known] { backup_of(known); }, errc::refused));
}

}  // namespace
}  // namespace hart::test

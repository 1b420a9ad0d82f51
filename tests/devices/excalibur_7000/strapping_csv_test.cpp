#include <hart/devices/excalibur_7000.hpp>
#include <hart/sim/excalibur_7000.hpp>

#include "support/procedure_rig.hpp"

#include <filesystem>
#include <fstream>
#include <random>

namespace hart::test {
namespace {

using excalibur_7000::parse_strapping_csv;

TEST(StrappingCsv, ReadsWhatSpreadsheetsSave) {
  for (const char* csv : {
           "index,value\n0,0.5\n1,1234.5\n",
           "0,0.5\n1,1234.5",
           "Point,Level,Volume (L),Note\n0,0,0.5,\"empty, dry\"\n1,2.5,1234.5,\n",
           "1, 1.2345E+03\n0, +.5\n",
           "Index;Volume (m\u00B3)\n0;0,5\n1;1234,5\n;\n;\n\n",
           "0\t0,5\t\t\n1\t1.234,5\t\t\n",
           "sep=|\nindex|value\n0|0.5\n1|1'234.5\n",
           "\"index\",\"value\"\n\"0\",\"0.50\"\n\"1.0\",\"1,234.50\"\n",
           "0,\"0,5\"\n1,\"1\u00A0234,5\"\n",
           "Tank 4,,\n\n,\"Volume\n\"\"net\"\"\",Point\n,0.5,0\n,1234.5,1\n",
       }) {
    EXPECT_EQ(to_csv(parse_strapping_csv(csv)), "index,value\n0,0.5\n1,1234.5\n") << csv;
  }
}

TEST(StrappingCsv, TakesAMarkBeforeThreeDigitsOnlyWhereItsMeaningIsShown) {
  EXPECT_EQ(parse_strapping_csv("0,1.234").points[0].value, 1.234F);
  EXPECT_EQ(parse_strapping_csv("0;1,234\n1;2,5").points[0].value, 1.234F);
  EXPECT_EQ(parse_strapping_csv("0;1.234\n1;2.345,5").points[0].value, 1234);
  for (const char* csv : {"0;1,234", "0\t1.234", "0,\"1,234\"", "0;1.234\n1;2,5"}) {
    EXPECT_TRUE(fails([&] { parse_strapping_csv(csv); }, errc::invalid_value, "could be")) << csv;
  }
}

TEST(StrappingCsv, NamesTheLineOfEachFault) {
  const auto faults = std::to_array<std::pair<const char*, const char*>>({
      {"", "there are no points"},
      {"index,value\n", "there are no points"},
      {"level,volume\n0,0\n1,5", "line 1: expected the header"},
      {"O,0\n1,5", "line 1: expected the header"},
      {"0,0\n\n1,five", "line 3: 'five' is not a number"},
      {"0,0\n1,nan", "line 2: 'nan' is not a number"},
      {"0,0\n1,1e39", "line 2: '1e39' is not a number"},
      {"0,0\n1,\"1\"2", "line 2: "},
      {"0,0\n1,2,5", "line 2: there is more than"},
      {"index,value,note\n0,0\n1,2,5", "line 3: there is more than"},
      {"index,volume,flow\n0,1,2", "line 1: among several columns"},
      {"0,0\n1,", "line 2: the value is missing"},
      {"sep=;\n0;0\n;1", "line 3: the index is missing"},
      {"0,0\n1,\"5\n2,6", "line 2: a quote is never closed"},
      {"0;0.5\n1;1,5", "line 2: '1,5' does not use the decimal mark of line 1"},
      {"0,0\n0.5,1", "line 2: the index '0.5'"},
      {"255,0\n256,1", "line 2: the index '256'"},
      {"0,0\n1,1\n0,2", "line 3: index 0 is already on line 1"},
      {"0,0\n10,1", "line 2: there is an index 10, but no index 1"},
  });
  for (const auto& fault : faults) {
    EXPECT_TRUE(fails([&] { parse_strapping_csv(fault.first); }, errc::invalid_value, fault.second))
        << fault.first;
  }
}

TEST(StrappingCsv, IsLoadedFromAFileAndPrintedWithoutOne) {
  rig<sim::excalibur_7000_device> bench;
  bench.instrument.set_strapping_table({0, 1, 2});
  const any_procedure& listed = bench.target.plugin().procedure_named("strapping-table");
  const auto outcome_of = [&](const prepared_procedure& ready) {
    return bench.target.run([&](session& device) { return ready.run(device, bench.staff, {}); });
  };
  const auto file = std::filesystem::path{testing::TempDir()} /
                    fmt::format("{:x<200}.csv", std::random_device{}());
  std::ofstream{file, std::ios::binary} << "index;m\xB3\r\n1;2,5\r\n2;4\r\n";
  const auto loading = listed.prepare({{"file=" + file.string()}});
  std::filesystem::remove(file);
  EXPECT_EQ(to_json(outcome_of(loading)), R"({"written":2,"kept":1})");

  const auto printing = listed.prepare({});
  EXPECT_EQ(printing.effect, effect::read);
  EXPECT_EQ(printing.as_text(outcome_of(printing)), "index,value\n0,0\n1,2.5\n2,4\n");
}

}  // namespace
}  // namespace hart::test

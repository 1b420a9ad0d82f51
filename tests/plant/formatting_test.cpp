#include <hart/modem/demodulator.hpp>
#include <hart/plant/monitor.hpp>
#include <hart/plant/restore.hpp>

#include <gtest/gtest.h>

namespace hart::test {
namespace {

TEST(Formatting, ValuesOfEveryLayerAreOneSafeLine) {
  const plant::difference found{"range", "upper", {100.0F, "kPa"}, {50.0F, "kPa"}};
  const bytes frame{0x02, 0x80};
  for (const auto& [shown, expected] : std::to_array<std::pair<std::string, std::string>>({
           {fmt::format("{} {} {}", errc::no_reply, error_kind::refusal, parity::odd),
            "no_reply refusal odd"},
           {fmt::format("{}", field_info{"upper", "float"}), "upper (float)"},
           {fmt::format("{}", trace_event{{}, trace_kind::sent, frame, "try 2"}),
            "sent 02 80 try 2"},
           {fmt::format("{}", audit_intent{"sim:\n", "", "0", 42}),
            "sim:\\x0A 0 command 42: no value"},
           {fmt::format("{}", modbus::scan_entry{{7}, "", {}, "noise"}), "unit 7: unknown, noise"},
           {fmt::format("{}", modbus::frame_view{{7}, 3, frame}), "unit 7 function 3"},
           {fmt::format("{}", modem::character{0x86, true}), "86 parity error"},
           {fmt::format("{}", modem::signal_quality{0.5, 1, 12}),
            "level 0.5, frequency +1.00 %, Eb/N0 12.0 dB"},
           {fmt::format("{}", plant::sample{.values = {{"pv", {2.5F, "m"}}}}), "good: pv 2.5 m"},
           {fmt::format("{}", plant::change{plant::change_kind::alarm, "none", "gas"}),
            "alarm: none -> gas"},
           {fmt::format("{}", plant::comparison{{found}}), "range.upper: 100 kPa -> 50 kPa"},
           {fmt::format("{}", plant::restore_plan{{found}}), "range.upper: 100 kPa -> 50 kPa"},
       })) {
    EXPECT_EQ(shown, expected);
  }
}

}  // namespace
}  // namespace hart::test

#include <hart/analysis/record.hpp>

#include "analysis/inputs.hpp"

#include <sstream>

namespace hart::test {
namespace {

TEST(Explainer, NamesTheFieldsOfAReplyAndTheProblemOfADamagedOne) {
  analysis::explainer frames{all_plugins()};
  const auto whole = frames.explain(from_hex("FFFF" + pv_reply));
  EXPECT_TRUE(whole.good);
  EXPECT_EQ(member(whole.record, "fields"), R"({"unit":"mmH2O","value":0})");

  const auto damaged = frames.explain(from_hex("86BE0105F04D010700440400000000C6"));
  EXPECT_FALSE(damaged.good);
  EXPECT_EQ(member(damaged.record, "fields"), "absent");
  EXPECT_NE(member(damaged.record, "problem").find("checksum"), std::string::npos);
}

TEST(Explainer, NeedsNoPluginAndNoBytes) {
  analysis::explainer frames{registry{}};
  const auto found = frames.explain(from_hex(pv_reply));
  EXPECT_EQ(member(found.record, "name"), "null");
  EXPECT_EQ(member(found.record, "data"), R"("0400000000")");
  EXPECT_FALSE(frames.explain({}).good);
  EXPECT_FALSE(analysis::explainer(instruments(), "ultima-opir-5").explain({}).good);
  EXPECT_TRUE(fails([] { analysis::explainer{instruments(), "nothing"}; }, errc::unknown_name));
}

TEST(Explainer, ReadsAModbusReplyByItsRequestUnlessDamageCameBetween) {
  analysis::explainer frames{instruments(), "ultima-opir-5"};
  const bytes asked = from_hex("01 03 0004 0001 C5CB");
  const bytes answered = from_hex("01 03 02 157C B735");
  frames.explain(asked);
  EXPECT_EQ(member(frames.explain(answered).record, "fields"), R"({"read_model":{"number":5500}})");
  frames.explain(asked);
  EXPECT_FALSE(frames.explain(from_hex("01 03 0005 0001 C5CB")).good);
  EXPECT_EQ(member(frames.explain(answered).record, "fields"), "absent");
}

TEST(DecodeLog, GivesEachFrameItsTimeAndNoticesJunk) {
  std::istringstream log{"10:00:00.5 TX " + pv_request + "\n10:00:01.0 RX 00 FF FF " + pv_reply};
  collector found;
  const auto summary = analysis::decode_log(log, instruments(), found.options());
  EXPECT_EQ(to_string(summary), "2 frames, all good");
  ASSERT_EQ(found.frames.size(), 2U);
  EXPECT_EQ(member(found.frames[0], "direction"), R"("sent")");
  EXPECT_EQ(member(found.frames[1], "time"), R"("10:00:01.0")");
  EXPECT_EQ(found.notices, std::vector<std::string>{"skipped 1 byte outside any frame"});
}

TEST(DecodeLog, PassesAFrameOnBeforeItReadsTheRest) {
  std::istringstream log{pv_request + '\n' + pv_reply + '\n'};
  const auto stop = [](const analysis::explanation&) { throw error{errc::cancelled}; };
  EXPECT_TRUE(fails([&] { analysis::decode_log(log, instruments(), {.on_frame = stop}); },
                    errc::cancelled));
  EXPECT_EQ(analysis::bytes_in_log(log, 16), from_hex(pv_reply));
}

TEST(DecodeHex, JoinsPiecesAndRefusesWhatHoldsNoFrame) {
  const auto decode = [](const std::vector<std::string>& pieces, const std::string& device) {
    return to_string(analysis::decode_hex(pieces, instruments(), {.device = device}));
  };
  EXPECT_EQ(decode({"02 80", "00 00 82"}, ""), "1 frame, all good");
  EXPECT_EQ(decode({"02 80 00 00 83"}, ""), "1 frame, not all good");
  EXPECT_EQ(decode({"01 03 0004", "0001 C5CB"}, "ultima-opir-5"), "1 frame, all good");
  EXPECT_TRUE(fails([&] { decode({"00"}, ""); }, errc::invalid_value, "no frame found"));
}

TEST(Captures, ARecordingReadsBackUpToWhereItIsCutOff) {
  const scratch_file file{"link.pcap"};
  {
    const trace_hook record = analysis::record_to_capture(file.path);
    record({.kind = trace_kind::sent, .frame = from_hex(pv_request)});
    record({.remark = "no frame"});
    record({.kind = trace_kind::received, .frame = from_hex(pv_reply)});
  }
  collector found;
  const auto decode = [&](const std::string& device) {
    return analysis::decode_file(file.path, instruments(), found.options(device));
  };
  EXPECT_EQ(decode("").frames, 2U);
  EXPECT_EQ(member(found.frames.at(1), "source"), R"("192.0.2.2:5094")");
  EXPECT_EQ(member(found.frames.at(1), "frame"), '"' + pv_reply + '"');
  EXPECT_TRUE(fails([&] { decode("ultima-opir-5"); }, errc::wrong_device, "speaks Modbus"));

  std::filesystem::resize_file(file.path, std::filesystem::file_size(file.path) - 1);
  EXPECT_TRUE(fails([&] { decode(""); }, errc::invalid_value, "after packet 1"));
  EXPECT_EQ(found.frames.size(), 3U);
}

}  // namespace
}  // namespace hart::test

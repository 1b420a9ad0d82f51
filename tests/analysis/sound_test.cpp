#include <hart/analysis/sound.hpp>

#include "analysis/inputs.hpp"

namespace hart::test {
namespace {

TEST(Sound, WrittenFramesAreHeardAndOneIsDrawn) {
  const scratch_file file{"frames.wav"};
  EXPECT_EQ(analysis::write_sound(file.path, from_hex(pv_request + pv_reply), {8000}), 2U);

  analysis::recording source{file.path};
  EXPECT_TRUE(fails([&] { source.listen(instruments(), {.channel = 2}); }, errc::invalid_value,
                    "allowed: 1 to 1"));
  std::vector<analysis::sound_frame> heard;
  std::string drawing;
  const auto summary =
      source.listen(instruments(), {.on_frame = [&](const auto& each) { heard.push_back(each); },
                                    .on_plot = [&](std::string_view svg) { drawing += svg; },
                                    .plotted_frame = 2});
  EXPECT_EQ(to_string(summary), "2 frames, all good");
  EXPECT_EQ(fmt::to_string(fmt::join(heard, " ")), pv_request + ' ' + pv_reply);
  EXPECT_NEAR(heard.at(0).time, 0.1, 0.02);
  EXPECT_NEAR(heard.at(0).quality.level, 1, 0.05);
  EXPECT_NE(drawing.find(">C7<"), std::string::npos);
  EXPECT_EQ(drawing.rfind("<svg"), 0U);
  EXPECT_TRUE(fails([&] { source.listen(instruments(), {}); }, errc::invalid_value, "read once"));
}

TEST(Sound, BadInputLeavesNoFile) {
  const scratch_file file{"refused.wav"};
  const auto is_refused = [&](const std::string& hex, const analysis::sound_options& options) {
    return fails([&] { analysis::write_sound(file.path, from_hex(hex), options); },
                 errc::invalid_value);
  };
  EXPECT_TRUE(is_refused(pv_request + "02 80", {}));
  EXPECT_TRUE(is_refused(pv_request, {.sample_rate = 100}));
  EXPECT_TRUE(is_refused(pv_request, {.level = 2}));
  EXPECT_TRUE(is_refused(pv_request, {.preambles = 1}));
  EXPECT_TRUE(fails([&] { analysis::recording{file.path}; }, errc::invalid_value, "cannot read"));
}

}  // namespace
}  // namespace hart::test

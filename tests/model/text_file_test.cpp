#include "model/text/text_file.hpp"

#include <hart/model/event.hpp>

#include "support/errors.hpp"

namespace hart::detail {
namespace {

using namespace std::literals;

TEST(PlainText, IsTheSameHoweverItWasSaved) {
  for (const std::string_view saved :
       {"5\xE2\x82\xAC\n"sv, "\xEF\xBB\xBF\x35\xE2\x82\xAC\r\n"sv, "5\x80\r"sv,
        "\xFF\xFE\x35\0\xAC\x20\r\0\n\0"sv, "\xFE\xFF\0\x35\x20\xAC\0\n"sv, "5\0\xAC\x20\n\0"sv}) {
    EXPECT_EQ(to_plain_text(saved, code_page::assume_1252), "5\xE2\x82\xAC\n");
  }
}

TEST(PlainText, NamesWhatIsWrong) {
  for (const auto& [saved, cause] : {std::pair{"\xFF\xFE\x35"sv, "cut short"},
                                     {"\xFF\xFE\0\0\x35\0\0\0"sv, "UTF-32"},
                                     {"\xFF\xFE\0\xD8\x35\0"sv, "damaged UTF-16"},
                                     {"a\nS\xFC-"sv, "line 2 is in a Windows code page"},
                                     {"PK\3\4\0\0"sv, "not text"}}) {
    EXPECT_TRUE(test::fails([text = saved] { to_plain_text(text); }, errc::invalid_value, cause));
  }
}

TEST(TextFile, IsRefusedIfEndlessMissingOrAFolder) {
  for (const auto& [path, cause] : {std::pair{"/dev/zero", "longer than 64 bytes"},
                                    {"/no/such/file", "No such file"},
                                    {"/", "Is a directory"}}) {
    EXPECT_TRUE(
        test::fails([name = path] { read_text_file(name, 64); }, errc::invalid_value, cause));
  }
}

TEST(EventCsv, KeepsTextAsText) {
  const event logged{
      .log = "fault", .index = 2, .run_time = 90s, .description = "=SUM(\"A1\",\x1B)"};
  EXPECT_EQ(to_csv({&logged, 1}),
            "time,run_time,log,index,description,details\r\n"
            ",90,fault,2,\"'=SUM(\"\"A1\"\",\\x1B)\",{}\r\n");
}

}  // namespace
}  // namespace hart::detail

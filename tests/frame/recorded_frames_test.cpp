#include <hart/frame/decoder.hpp>
#include <hart/frame/encoder.hpp>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <string>
#include <vector>

namespace hart {
namespace {

using nlohmann::json;

std::vector<json> read_field_data(const std::string& name) {
  std::ifstream file{HART_SHARED_DIR "/field-data/" + name};
  std::vector<json> records;
  for (std::string line; std::getline(file, line);) records.push_back(json::parse(line));
  return records;
}

bytes encode_again(const frame_view& frame) {
  const frame_envelope envelope{frame.address(), frame.master(), 0, frame.burst_mode(),
                                frame.expansion()};
  const reply content = to_reply(frame);
  if (frame.type() == frame_type::request) {
    return encode_request(envelope, {content.command, content.data});
  }
  return frame.type() == frame_type::reply ? encode_reply(envelope, content)
                                           : encode_burst(envelope, content);
}

std::string address_in_hex(const address& device) {
  const auto* polling = std::get_if<polling_address>(&device);
  return polling != nullptr ? fmt::format("{:02X}", polling->number)
                            : to_string(std::get<unique_id>(device));
}

void expect_fields(const frame_view& frame, const json& record) {
  const json& expected = record.at("expect");
  EXPECT_EQ(to_string(frame.type()), record.at("direction").get<std::string>());
  EXPECT_EQ(frame.command_byte(), record.at("command").get<int>());
  EXPECT_EQ(frame.command(), expected.value("extended_command", record.at("command").get<int>()));
  EXPECT_EQ(address_in_hex(frame.address()), expected.at("address").get<std::string>());
  EXPECT_EQ(frame.master() == master_role::primary, expected.at("primary_master").get<bool>());
  EXPECT_EQ(frame.burst_mode(), expected.at("burst_mode").get<bool>());
  EXPECT_EQ(frame.response_code(), expected.value("response_code", 0));
  EXPECT_EQ(frame.device_status(), expected.value("device_status", 0));
  EXPECT_EQ(frame.communication_error(), expected.value("communication_error", false));
  if (expected.contains("data")) {
    EXPECT_EQ(to_hex(frame.data()), expected.at("data").get<std::string>());
  }
  EXPECT_EQ(to_hex(encode_again(frame)), to_hex(frame.raw()));
}

void expect_record(const json& record) {
  const json& expected = record.at("expect");
  const bool good = record.at("checksum_ok").get<bool>();
  const auto leading_junk = expected.value("leading_junk", 0U);
  bytes wire = from_hex(record.at("hex").get<std::string>());

  const frame_candidate whole = inspect_frame(byte_view{wire}.subspan(leading_junk));
  ASSERT_EQ(whole.frame().has_value(), good);
  if (good) {
    EXPECT_EQ(whole.preambles, expected.value("preambles", 0U));
    expect_fields(*whole.frame(), record);
  }

  if (whole.preambles == 0) wire.insert(wire.begin(), 2, 0xFF);
  int frames = 0;
  const auto found = [&](const frame_candidate& candidate) {
    if (!candidate.frame()) return;
    ++frames;
    expect_fields(*candidate.frame(), record);
  };
  frame_decoder decoder;
  for (const std::uint8_t& byte : wire) decoder.feed({&byte, 1}, found);
  decoder.flush(found);
  EXPECT_EQ(frames, good ? 1 : 0);
  EXPECT_EQ(decoder.discarded_bytes(),
            good ? leading_junk + expected.value("trailing_junk", 0U) : wire.size());
}

TEST(RecordedFrames, DecodeToTheirExpectedFieldsAndEncodeToTheSameBytes) {
  const auto records = read_field_data("frames.jsonl");
  if (records.empty()) GTEST_SKIP() << "the shared field data is absent";
  for (const json& record : records) {
    SCOPED_TRACE(record.at("id").get<std::string>());
    expect_record(record);
  }
}

TEST(RecordedFrames, OfTheReferenceDeviceDecodeAndEncodeToTheSameBytes) {
  const auto records = read_field_data("reference-device.jsonl");
  if (records.empty()) GTEST_SKIP() << "the shared field data is absent";
  for (const json& record : records) {
    for (const char* side : {"request", "reply"}) {
      const auto hex = record.at(side).get<std::string>();
      const bytes wire = from_hex(hex);
      const frame_view frame = parse_frame(wire).value();
      EXPECT_EQ(to_string(frame.type()), side) << hex;
      EXPECT_EQ(frame.command(), record.at("command").get<int>()) << hex;
      EXPECT_EQ(to_hex(encode_again(frame)), hex);
    }
  }
}

}  // namespace
}  // namespace hart

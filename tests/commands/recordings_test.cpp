#include <hart/commands/common_practice.hpp>
#include <hart/commands/generic.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>
#include <hart/frame/decoder.hpp>
#include <hart/frame/encoder.hpp>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <fstream>

namespace hart {
namespace {

using nlohmann::json;

std::vector<json> recorded(const std::string& name) {
  std::ifstream file{HART_SHARED_DIR "/field-data/" + name};
  std::vector<json> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(json::parse(line));
  return lines;
}

// The recordings give floats as their shortest decimal.
json number(float real) {
  return std::isnan(real) ? json("NaN") : json(std::stod(fmt::format("{}", real)));
}

template <class Enum>
int code(Enum named) {
  return static_cast<int>(named);
}

void put(json& found, const std::string& name, const quantity& measured) {
  found[name] = number(measured.value);
  found[name + "_units"] = code(measured.unit);
}

json identity_values(const identity& id) {
  json found{{"hart_revision", id.hart_revision},
             {"manufacturer_id", id.manufacturer_id()},
             {"device_type", id.hart_revision >= 7 ? id.device_type : id.device_type & 0xFF},
             {"device_id", id.device_id},
             {"request_preambles", id.request_preambles},
             {"device_revision", id.device_revision},
             {"software_revision", id.software_revision}};
  if (id.reply_preambles) found["response_preambles"] = *id.reply_preambles;
  if (id.change_counter) found["config_change_counter"] = *id.change_counter;
  if (id.extended_status) found["extended_status"] = id.extended_status->bits;
  if (id.profile) found["device_profile"] = code(*id.profile);
  return found;
}

json dynamic_values(const read_dynamic_variables::reply& all) {
  json found{{"loop_current", number(all.loop_current)}};
  put(found, "pv", all.pv);
  if (all.sv) put(found, "sv", *all.sv);
  if (all.tv) put(found, "tv", *all.tv);
  if (all.qv) put(found, "qv", *all.qv);
  return found;
}

json slot_values(const read_device_variables::reply& all) {
  json found{{"extended_status", all.extended_status.bits}};
  for (const variable_slot& slot : all.slots) {
    found["slots"].push_back(
        {{"code", slot.code},
         {"classification", code(slot.classification)},
         {"units", code(slot.unit)},
         {"value", number(slot.value)},
         {"status", code(slot.status.quality) << 6 | code(slot.status.limit) << 4}});
  }
  if (all.time_stamp) found["time_stamp"] = all.time_stamp->since_midnight.count();
  return found;
}

json tag_values(const write_tag& tagged) {
  const date day = tagged.date;
  return {{"tag", tagged.tag.str()},
          {"descriptor", tagged.descriptor.str()},
          {"date", json::parse(to_json(to_value(tagged)))["date"]},
          {"date_bytes", {unsigned{day.day()}, unsigned{day.month()}, int{day.year()} - 1900}}};
}

json reply_values(const frame_view& frame) {
  const byte_view data = frame.data();
  json found = json::object();
  switch (frame.command()) {
    case 0:
      return identity_values(decode<identity>(data));
    case 1:
      put(found, "pv", decode<read_primary_variable::reply>(data));
      return found;
    case 2: {
      const auto output = decode<read_loop_current::reply>(data);
      return {{"loop_current", number(output.loop_current)},
              {"percent_of_range", number(output.percent_of_range)}};
    }
    case 3:
      return dynamic_values(decode<read_dynamic_variables::reply>(data));
    case 9:
      return slot_values(decode<read_device_variables::reply>(data));
    case 12:
    case 17:
      return {{"message", decode<read_message::reply>(data).message.str()}};
    case 13:
    case 18:
      return tag_values(decode<read_tag::reply>(data));
    case 14: {
      const auto limits = decode<read_transducer_limits::reply>(data);
      return {{"transducer_serial", limits.serial_number},
              {"limit_units", code(limits.unit)},
              {"upper_limit", number(limits.upper_limit)},
              {"lower_limit", number(limits.lower_limit)},
              {"minimum_span", number(limits.minimum_span)}};
    }
    case 15: {
      const auto output = decode<read_output_information::reply>(data);
      return {{"alarm_code", code(output.alarm)},
              {"transfer_function", code(output.transfer_function)},
              {"range_units", code(output.unit)},
              {"upper_range", number(output.upper_range)},
              {"lower_range", number(output.lower_range)},
              {"damping", number(output.damping.count())},
              {"write_protect", code(output.write_protection)}};
    }
    case 20:
      return {{"long_tag", decode<read_long_tag::reply>(data).long_tag.str()}};
    case 33: {
      const auto all = decode<read_variable_values::reply>(data);
      for (const variable_value& slot : all.slots) {
        found["slots"].push_back(
            {{"code", slot.code}, {"units", code(slot.unit)}, {"value", number(slot.value)}});
      }
      return found;
    }
    case 40:
      return {{"loop_current", number(decode<fix_loop_current::reply>(data).current)}};
    case 48: {
      const auto status = decode<additional_status>(data);
      return {{"device_specific_status", to_hex(status.device_specific)},
              {"extended_status", status.extended_status.value().bits}};
    }
    case 54: {
      const auto about = decode<read_variable_information::reply>(data);
      return {{"variable_code", about.variable},
              {"transducer_serial", about.serial_number},
              {"limit_units", code(about.unit)},
              {"upper_limit", number(about.upper_limit)},
              {"lower_limit", number(about.lower_limit)},
              {"damping", number(about.damping.count())},
              {"minimum_span", number(about.minimum_span.value())},
              {"classification", code(about.classification.value())},
              {"family", code(about.family.value())}};
    }
    default:
      return found;
  }
}

json request_values(const frame_view& frame) {
  const byte_view data = frame.data();
  const auto codes = [](const auto& asked) {
    return json{{"variable_codes", bytes{asked.codes.begin(), asked.codes.end()}}};
  };
  switch (frame.command()) {
    case 6: {
      const auto loop = decode<write_polling_address>(data);
      return {{"polling_address", loop.address},
              {"loop_current_mode", code(loop.loop_current_enabled.value())}};
    }
    case 9:
      return codes(decode<read_device_variables>(data));
    case 11:
      return {{"tag", decode<identify_by_tag>(data).tag.str()}};
    case 21:
      return {{"long_tag", decode<identify_by_long_tag>(data).long_tag.str()}};
    case 33:
      return codes(decode<read_variable_values>(data));
    case 35: {
      const auto range = decode<write_range>(data);
      return {{"range_units", code(range.unit)},
              {"upper_range", number(range.upper)},
              {"lower_range", number(range.lower)}};
    }
    case 38:
      return {{"config_change_counter",
               decode<reset_configuration_changed>(data).change_counter.value()}};
    case 17:
    case 18:
    case 40:
      return reply_values(frame);
    default:
      return json::object();
  }
}

json values_of(const frame_view& frame) {
  const address where = frame.address();
  const auto* id = std::get_if<unique_id>(&where);
  json found{
      {"address", id != nullptr ? to_string(*id)
                                : fmt::format("{:02X}", std::get<polling_address>(where).number)},
      {"primary_master", frame.master() == master_role::primary},
      {"burst_mode", frame.burst_mode()},
      {"response_code", frame.response_code()},
      {"device_status", frame.device_status()},
      {"communication_error", frame.communication_error()},
      {"extended_command", frame.command()},
      {"data", to_hex(frame.data())}};
  if (frame.type() == frame_type::request) {
    found.update(request_values(frame));
  } else if (!is_refusal(frame.response_code())) {
    found.update(reply_values(frame));
  }
  return found;
}

// Two preambles go in front, since some recordings start at the delimiter.
json decode_recording(const bytes& wire) {
  const bool bare = std::find(wire.begin(), wire.begin() + 2, 0xFF) == wire.begin() + 2;
  bytes line(bare ? 2 : 0, 0xFF);
  line.insert(line.end(), wire.begin(), wire.end());
  json found;
  frame_decoder decoder;
  decoder.feed(line, [&](const frame_candidate& heard) {
    if (!heard.frame()) return;
    const auto start =
        std::search(wire.begin(), wire.end(), heard.raw.begin(), heard.raw.end()) - wire.begin();
    const auto preambles = static_cast<std::ptrdiff_t>(heard.preambles) - (bare ? 2 : 0);
    found = values_of(*heard.frame());
    found["preambles"] = preambles;
    found["leading_junk"] = start - preambles;
    found["trailing_junk"] = std::ssize(wire) - start - std::ssize(heard.raw);
  });
  return found;
}

TEST(Recordings, EveryFrameDecodesToItsExpectedValues) {
  const auto lines = recorded("frames.jsonl");
  if (lines.empty()) GTEST_SKIP() << "the shared field data is absent";
  for (const json& line : lines) {
    json found = decode_recording(from_hex(line["hex"].get<std::string>()));
    ASSERT_EQ(!found.is_null(), line["checksum_ok"].get<bool>()) << line["id"];
    for (const auto& expected : line["expect"].items()) {
      EXPECT_EQ(found[expected.key()], expected.value()) << line["id"] << ' ' << expected.key();
    }
  }
}

// The values of a decoded request, as someone would type them.
void add_words(const json& fields, const std::string& prefix, arguments& typed) {
  for (const auto& field : fields.items()) {
    const json& held = field.value();
    const std::string name = prefix + field.key();
    if (held.is_object()) {
      add_words(held, name + '.', typed);
      continue;
    }
    for (const json& item : held.is_array() ? held : json::array({held})) {
      typed.words.push_back(name + '=' +
                            (item.is_string() ? item.get<std::string>()
                             : item.is_null() ? "nan"
                                              : item.dump()));
    }
  }
}

TEST(Recordings, TheReferenceDevicesExchangesDecodeAndOurRequestsMatch) {
  const auto lines = recorded("reference-device.jsonl");
  if (lines.empty()) GTEST_SKIP() << "the shared field data is absent";
  const plugin generic = generic_plugin();
  for (const json& line : lines) {
    SCOPED_TRACE(line.dump());
    const bytes sent = from_hex(line["request"].get<std::string>());
    const bytes received = from_hex(line["reply"].get<std::string>());
    const frame_view asked = parse_frame(sent).value();
    const frame_view answer = parse_frame(received).value();
    EXPECT_EQ(answer.command(), line["command"].get<int>());
    const any_command* known = generic.find(asked.command());
    if (known == nullptr) {
      EXPECT_EQ(answer.response_code(), response_code::not_implemented);
      continue;
    }
    if (answer.response_code() == response_code::too_few_bytes) {
      EXPECT_THROW((void)known->decode_request(asked.data(), 7), error);
      continue;
    }
    if (!is_refusal(answer.response_code())) {
      EXPECT_EQ(known->decode_reply(answer.data(), 7).surplus, bytes{});
    }
    arguments typed;
    add_words(json::parse(to_json(known->decode_request(asked.data(), 7).fields)), "", typed);
    EXPECT_EQ(encode_request({.address = asked.address()}, known->parse(typed, 7)), sent);
  }
}

}  // namespace
}  // namespace hart

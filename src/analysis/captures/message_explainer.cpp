#include "analysis/captures/message_explainer.hpp"

#include <hart/frame/encoder.hpp>

#include <boost/endian/conversion.hpp>

namespace hart::analysis {
namespace {

using detail::ip::message_id;
using detail::ip::message_type;

bool add_frame(explanation frame, value::record& members) {
  std::ranges::move(std::get<value::record>(frame.record.data), std::back_inserter(members));
  return frame.good;
}

// Each command is explained as the frame that it would be for the server at polling address 0.
bool explain_direct_pdu(const detail::ip::message& heard, explainer& frames,
                        value::record& members) {
  constexpr std::size_t status_bytes = 2;
  constexpr std::size_t command_header = 3;
  const bool is_request = heard.type == message_type::request;
  const auto cut_short = [] { return error{errc::malformed_reply, "the direct PDU is cut short"}; };
  if (heard.body.size() < status_bytes) throw cut_short();
  bool all_good = true;
  value::array commands;
  for (byte_view rest = byte_view{heard.body}.subspan(status_bytes); !rest.empty();) {
    if (rest.size() < command_header || rest.size() < command_header + rest[2] ||
        (!is_request && rest[2] == 0))
      throw cut_short();
    const std::uint16_t number = boost::endian::load_big_u16(rest.data());
    const byte_view data = rest.subspan(command_header, rest[2]);
    const frame_envelope envelope{polling_address{0}};
    const bytes frame =
        is_request ? encode_request(envelope, {number, {data.begin(), data.end()}})
                   : encode_reply(envelope,
                                  {number, data[0], heard.body[0], {data.begin() + 1, data.end()}});
    value::record explained;
    all_good = add_frame(frames.explain(frame), explained) && all_good;
    explained.erase(explained.begin(), std::ranges::find(explained, "command", &named_value::name));
    commands.push_back({std::move(explained)});
    rest = rest.subspan(command_header + data.size());
  }
  if (!is_request) members.push_back({"extended_status", {std::int64_t{heard.body[1]}}});
  members.push_back({"commands", {std::move(commands)}});
  return all_good;
}

}  // namespace

bool explain_message(const detail::ip::message& heard, explainer& frames, value::record& members) {
  members.push_back({"version", {std::int64_t{heard.version}}});
  members.push_back({"message_type", {name_of(heard.type)}});
  members.push_back({"message", {name_of(heard.id)}});
  members.push_back({"status", {name_of(heard.status)}});
  members.push_back({"sequence", {std::int64_t{heard.sequence}}});
  if (heard.body.empty()) return true;
  try {
    const bool is_refusal = heard.type > message_type::publish;
    if (!is_refusal && heard.id == message_id::token_passing_pdu) {
      // What is no frame cannot be searched for a password, so it is not shown.
      if (!inspect_frame(heard.body).claimed())
        throw error{errc::malformed_reply, "the PDU holds no frame"};
      return add_frame(frames.explain(heard.body), members);
    }
    if (!is_refusal && heard.id == message_id::direct_pdu)
      return explain_direct_pdu(heard, frames, members);
    if (!is_refusal && heard.id == message_id::initiate) {
      members.push_back({"fields", hart::to_value(decode<detail::ip::session_terms>(heard.body))});
    } else if (heard.id == message_id::read_audit_log || heard.body.size() == 1) {
      members.push_back({"data", {to_hex(heard.body)}});
    }
    return true;
  } catch (const error& fault) {
    members.push_back({"problem", {std::string{fault.what()}}});
    return false;
  }
}

}  // namespace hart::analysis

#include <hart/model/command.hpp>

namespace hart {
namespace {

using detail::message_ref;

template <class Use>
auto with_message(detail::message_maker with_default, Use use) {
  std::invoke_result_t<Use, message_ref> outcome{};
  with_default([&](message_ref message) { outcome = use(message); });
  return outcome;
}

auto decoding(byte_view data, unsigned revision) {
  return [=](message_ref message) {
    const byte_view surplus = data.subspan(detail::decode_fields(message, data, revision));
    return decoded_fields{detail::show_fields(message, revision), {surplus.begin(), surplus.end()}};
  };
}

}  // namespace

bool detail::carries_password(message_maker with_request, message_maker with_reply) {
  return with_message(with_request, has_password) || with_message(with_reply, has_password);
}

request detail::request_without_data(const command_info& command, bool secret) {
  return {command.number, {}, command.effect, secret};
}

std::optional<std::string_view> command_info::meaning_of(std::uint8_t code) const noexcept {
  for (const response_text& text : responses) {
    if (text.code == code) return text.meaning;
  }
  return std::nullopt;
}

std::vector<field_info> any_command::request_fields() const {
  return with_message(with_request_, detail::list_fields);
}

std::vector<field_info> any_command::reply_fields() const {
  return with_message(with_reply_, detail::list_fields);
}

bool any_command::carries_password() const {
  return detail::carries_password(with_request_, with_reply_);
}

request any_command::parse(const arguments& typed, unsigned revision) const {
  return make_request_([&](message_ref message) { detail::parse_fields(message, typed, revision); },
                       revision);
}

effect any_command::effect_of(byte_view data, unsigned revision) const {
  try {
    const auto fill = [&](message_ref message) { detail::decode_fields(message, data, revision); };
    return make_request_(fill, revision).effect;
  } catch (const error&) {
    return info.effect;
  }
}

std::string any_command::consequence_of(byte_view data, unsigned revision) const {
  if (consequence_ == nullptr) return {};
  return consequence_([&](message_ref message) { detail::decode_fields(message, data, revision); });
}

decoded_fields any_command::decode_request(byte_view data, unsigned revision) const {
  return with_message(with_request_, decoding(data, revision));
}

decoded_fields any_command::decode_reply(byte_view data, unsigned revision) const {
  return with_message(with_reply_, decoding(data, revision));
}

std::string to_string(const reply_status& shown) {
  return fmt::format("code {} status 0x{:02X}{}{}", shown.response_code, shown.device_status,
                     shown.warning.empty() ? "" : ": ", shown.warning);
}

}  // namespace hart

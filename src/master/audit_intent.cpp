#include "master/audit_intent.hpp"

#include <hart/frame/encoder.hpp>

namespace hart::detail {

audit_intent intent_of(const exchange& wanted, std::string link, const password_filter& passwords) {
  const request& sent = wanted.request;
  const any_command* known = wanted.plugin == nullptr ? nullptr : wanted.plugin->find(sent.command);
  const bytes frame = passwords.blanked(encode_request({wanted.destination}, sent));
  const byte_view data = inspect_frame(frame).claimed().value().data();
  value values = sent.secret ? value{} : value{to_hex(data)};
  try {
    if (known != nullptr) values = known->decode_request(data).fields;
  } catch (const error&) {
    known = nullptr;
  }
  return {std::move(link),
          wanted.plugin == nullptr ? "" : std::string{wanted.plugin->model.name},
          std::visit([](auto where) { return to_string(where); }, wanted.destination),
          sent.command,
          known == nullptr ? "" : std::string{known->info.name},
          sent.effect,
          std::move(values)};
}

}  // namespace hart::detail

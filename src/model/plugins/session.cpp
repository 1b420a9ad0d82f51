#include <hart/model/session.hpp>

namespace hart {
namespace {

std::string label(const command_info& command) {
  if (command.model != nullptr && command.model->protocol == protocol::modbus) {
    return fmt::format("{} (register 0x{:04X})", command.name, command.number);
  }
  return fmt::format("{} (command {})", command.name, command.number);
}

// The device accepted the request, so an action has run although its reply cannot be read.
[[noreturn]] void reject_reply(const command_info& command, const error& cause) {
  throw error{cause.code(),
              fmt::format("the device accepted {}, but {}", label(command), cause.what())};
}

}  // namespace

task<call_result> session::call(any_command called, request sent) {
  const reply received = co_await accepted_reply(called.info, std::move(sent));
  try {
    auto [fields, surplus] = called.decode_reply(received.data, identity().hart_revision);
    co_return call_result{std::move(fields), status_of(called.info, received, std::move(surplus))};
  } catch (const error& cause) {
    reject_reply(called.info, cause);
  }
}

std::string session::explain(const command_info& command, std::uint8_t code) const {
  const any_command* listed =
      identity().protocol == protocol::hart ? plugin().find(command.number) : nullptr;
  auto meaning = listed == nullptr ? std::nullopt : listed->info.meaning_of(code);
  if (!meaning) meaning = command.meaning_of(code);
  return meaning ? std::string{*meaning} : standard_meaning(code);
}

task<std::vector<event>> session::events() {
  if (!plugin().events) {
    throw error{errc::wrong_device, fmt::format("{} has no event logs", plugin().model.name)};
  }
  co_return co_await plugin().events(*this);
}

void session::require_model(const device_model* owner, std::string_view what) const {
  if (owner == nullptr || owner->name == plugin().model.name) return;
  if (owner->type == identity().device_type && owner->protocol == identity().protocol) return;
  throw error{errc::wrong_device,
              fmt::format("{} belongs to {}, but this device has type 0x{:04X} ({})", what,
                          owner->name, identity().device_type, plugin().model.name)};
}

task<reply> session::accepted_reply(const command_info& command, request sent) {
  if (command.model != nullptr) require_model(command.model, label(command));
  if (command.model == nullptr && identity().protocol != protocol::hart) {
    throw error{errc::wrong_device, fmt::format("{} is for HART devices", label(command))};
  }
  auto sending = plugin().carry_out ? plugin().carry_out(*this, command, std::move(sent))
                                    : send(command, std::move(sent));
  reply received = co_await sending;
  if (const std::uint8_t code = received.response_code; is_refusal(code)) {
    throw error::refusal(code,
                         fmt::format("the device refused {} with code {}: {}", label(command), code,
                                     explain(command, code)),
                         std::move(received.data));
  }
  co_return received;
}

task<> session::carry_through(const command_info& command,
                              std::unique_ptr<detail::any_exchange> typed) {
  const reply received = co_await accepted_reply(command, typed->encoded(identity().hart_revision));
  try {
    const auto used =
        detail::decode_fields(typed->reply_fields(), received.data, identity().hart_revision);
    const auto surplus = byte_view{received.data}.subspan(used);
    typed->status() = status_of(command, received, {surplus.begin(), surplus.end()});
  } catch (const error& cause) {
    reject_reply(command, cause);
  }
}

reply_status session::status_of(const command_info& command, const reply& received,
                                bytes surplus) const {
  const std::uint8_t code = received.response_code;
  return {code, code == 0 ? std::string{} : explain(command, code), received.device_status,
          std::move(surplus)};
}

std::string to_string(const device_identity& shown) {
  return fmt::format("type 0x{:04X} id {} revision {}", shown.device_type, shown.device_id,
                     shown.hart_revision);
}

}  // namespace hart

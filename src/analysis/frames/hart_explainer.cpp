#include "analysis/frames/hart_explainer.hpp"

#include <hart/commands/identity.hpp>
#include <hart/commands/response_codes.hpp>

#include "analysis/frames/status.hpp"
#include "master/forwarding.hpp"

namespace hart::analysis {
namespace {

constexpr std::size_t most_devices_remembered = 4096;

std::string key_of(const address& where) {
  return std::visit([](auto each) { return to_string(each); }, where);
}

void add_header(const frame_view& frame, value::record& members) {
  const address where = frame.address();
  members.push_back({"type", {to_string(frame.type())}});
  if (const auto* polled = std::get_if<polling_address>(&where)) {
    members.push_back({"address", {std::int64_t{polled->number}}});
  } else {
    members.push_back({"unique_id", {key_of(where)}});
  }
  members.push_back({"master", {to_string(frame.master())}});
  members.push_back({"burst_mode", {frame.burst_mode()}});
  if (!frame.expansion().empty()) members.push_back({"expansion", {to_hex(frame.expansion())}});
  members.push_back({"command", {std::int64_t{frame.command()}}});
}

bool carries_identity(const frame_view& frame) {
  const auto command = frame.command();
  return frame.type() != frame_type::request &&
         (command == 0 || command == 11 || command == 21 || command == 73);
}

}  // namespace

hart_explainer::hart_explainer(const registry& plugins, std::shared_ptr<const plugin> chosen)
    : plugins_{plugins}, chosen_{std::move(chosen)}, passwords_{plugins} {
  if (!chosen_) return;
  for (const any_command& each : chosen_->commands) {
    if (each.carries_password()) passwords_.add(each.info.number);
  }
}

bool hart_explainer::explain(byte_view raw, value::record& members) {
  const frame_candidate heard = inspect_frame(raw);
  members.push_back({"frame", {to_hex(passwords_.blanked(heard.raw))}});
  if (const auto claimed = heard.claimed()) add_header(*claimed, members);
  std::string problem = heard.fault == frame_fault::none ? "" : to_string(heard.fault);
  try {
    if (const auto frame = heard.frame()) add_content(*frame, passwords_.is_secret(heard), members);
  } catch (const error& failure) {
    problem = failure.what();
  }
  if (!problem.empty()) members.push_back({"problem", {problem}});
  const bytes inner = heard.frame() ? detail::forwarded_in(*heard.frame()) : bytes{};
  if (inspect_frame(inner).frame()) {
    value::record explained;
    const bool good = explain(inner, explained);
    members.push_back({"forwarded", {std::move(explained)}});
    return good && problem.empty();
  }
  return problem.empty();
}

hart_explainer::known_device hart_explainer::device_at(const address& where) const {
  const auto learnt = devices_.find(key_of(where));
  known_device found =
      learnt == devices_.end() ? known_device{plugins_.for_type(0).get(), 0} : learnt->second;
  const auto* id = std::get_if<unique_id>(&where);
  for (const auto& each : plugins_.all()) {
    const bool same_type = id != nullptr && each->model.protocol == protocol::hart &&
                           make_unique_id(each->model.type, 0).bits >> 24U == id->bits >> 24U;
    if (learnt == devices_.end() && same_type) found.bound = each.get();
  }
  if (chosen_) found.bound = chosen_.get();
  return found;
}

void hart_explainer::learn(const frame_view& frame) {
  if (devices_.size() > most_devices_remembered) devices_.clear();
  const auto found = decode<identity>(frame.data());
  const known_device learnt{plugins_.for_type(found.device_type).get(), found.hart_revision};
  devices_[key_of(frame.address())] = devices_[key_of(found.long_address())] = learnt;
}

void hart_explainer::add_content(const frame_view& frame, bool secret, value::record& members) {
  const auto [bound, revision] = device_at(frame.address());
  const any_command* known = bound == nullptr ? nullptr : bound->find(frame.command());
  const bool is_request = frame.type() == frame_type::request;
  members.push_back({"name", known == nullptr ? value{} : value{std::string{known->info.name}}});
  if (!is_request) add_status(members, known, frame.response_code(), frame.device_status());
  if (!secret) members.push_back({"data", {to_hex(frame.data())}});
  if (known == nullptr || is_refusal(frame.response_code()) ||
      (secret && !known->carries_password()))
    return;
  auto decoded = is_request ? known->decode_request(frame.data(), revision)
                            : known->decode_reply(frame.data(), revision);
  if (!std::get<value::record>(decoded.fields.data).empty())
    members.push_back({"fields", std::move(decoded.fields)});
  if (!secret && !decoded.surplus.empty())
    members.push_back({"surplus", {to_hex(decoded.surplus)}});
  if (carries_identity(frame)) learn(frame);
}

}  // namespace hart::analysis

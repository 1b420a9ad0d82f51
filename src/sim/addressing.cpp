#include "sim/addressing.hpp"

#include <algorithm>

namespace hart::sim::detail {

bool is_broadcast(const frame_view& request) {
  return request.address() == address{broadcast_address};
}

bool is_addressed(const instrument& device, const frame_view& request) {
  const address asked = request.address();
  return is_broadcast(request) || asked == address{device.poll_address()} ||
         asked == address{device.long_address()};
}

std::optional<reply> ask(instrument& device, const frame_view& request, time_point now) {
  return device.answer({.command = request.command(),
                        .data = request.data(),
                        .primary_master = request.master() == master_role::primary,
                        .broadcast = is_broadcast(request),
                        .short_frame = std::holds_alternative<polling_address>(request.address())},
                       now);
}

bytes reply_frame(const instrument& device, const frame_view& request, const reply& content) {
  const frame_envelope envelope{request.address(), request.master(), device.reply_preambles(),
                                device.bursting()};
  if (content.command == request.command_byte() || content.command > 0xFF) {
    return encode_reply(envelope, content);
  }
  // A number that would fit the command byte was sent inside command 31, and returns there.
  reply wrapped = content;
  wrapped.command = request.command_byte();
  wrapped.data.insert(wrapped.data.begin(), {0, static_cast<std::uint8_t>(content.command)});
  return encode_reply(envelope, wrapped);
}

instrument* burster_among(const instruments& devices) {
  const auto found = std::find_if(devices.begin(), devices.end(),
                                  [](const auto& device) { return device->bursting(); });
  return found == devices.end() ? nullptr : found->get();
}

std::optional<bytes> burst_frame(instrument& device, master_role& named, time_point now) {
  const bool primary = named == master_role::primary;
  const auto published = device.next_burst(primary, now);
  if (!published) return std::nullopt;
  const frame_envelope envelope{device.long_address(), named, device.reply_preambles()};
  named = primary ? master_role::secondary : master_role::primary;
  return encode_burst(envelope, *published);
}

}  // namespace hart::sim::detail

#include "sim/responder.hpp"

#include <hart/commands/response_codes.hpp>

#include <algorithm>

namespace hart::sim::detail {
namespace {

// First status bytes that report a damaged request.
constexpr std::uint8_t checksum_error = 0x88;
constexpr std::uint8_t parity_error = 0xC0;

constexpr std::uint16_t flush_delayed_responses = 106;
constexpr std::uint8_t cold_start = 0x20;

transmission spoiled(bytes frame, std::size_t preambles,
                     const std::map<fault_kind, duration>& struck) {
  transmission sent{std::move(frame)};
  const std::size_t size = sent.content.size();
  if (struck.contains(fault_kind::reply_checksum)) sent.content.back() ^= 0x01U;
  if (struck.contains(fault_kind::reply_parity)) sent.bad_parity_at = size - 2;
  if (struck.contains(fault_kind::split_reply)) {
    sent.pause_before = (preambles + size) / 2;
    sent.pause = struck.at(fault_kind::split_reply);
  }
  return sent;
}

}  // namespace

instrument& responder::add(std::unique_ptr<instrument> device) {
  return *devices_.emplace_back(std::move(device));
}

reaction responder::react(const frame_view& request, bool checksum_good, time_point now) {
  strikes struck = checksum_good ? strike(request) : strikes{{fault_kind::request_checksum, {}}};
  reaction next{.echo = struck.contains(fault_kind::echo)};
  if (struck.contains(fault_kind::lost_request)) return next;
  if (struck.contains(fault_kind::late_reply)) next.delay = struck.at(fault_kind::late_reply);
  for (const auto& device : devices_) {
    if (!is_addressed(*device, request)) continue;
    const auto content = answer(*device, request, struck, now);
    if (!content || struck.contains(fault_kind::lost_reply)) continue;
    next.replies.push_back(
        spoiled(reply_frame(*device, request, *content), device->reply_preambles(), struck));
  }
  return next;
}

responder::strikes responder::strike(const frame_view& request) {
  std::erase_if(planned_, [](const fault& each) { return each.times == 0; });
  strikes struck;
  for (fault& each : planned_) {
    if (each.when && !each.when(request)) continue;
    if (each.after != 0) {
      --each.after;
      continue;
    }
    struck[each.kind] = each.span;
    if (each.times != fault::always) --each.times;
  }
  return struck;
}

std::optional<reply> responder::answer(instrument& device, const frame_view& request,
                                       const strikes& struck, time_point now) {
  std::optional<reply> excuse;
  if (struck.contains(fault_kind::request_parity)) {
    excuse = reply{request.command_byte(), parity_error};
  } else if (struck.contains(fault_kind::request_checksum)) {
    excuse = reply{request.command_byte(), checksum_error};
  } else if (struck.contains(fault_kind::busy)) {
    excuse = bare_reply(device, request, response_code::busy);
  }
  // No device can tell that a broadcast which it has not read was meant for it.
  if (excuse) return is_broadcast(request) ? std::nullopt : excuse;

  if (auto polled = poll_delayed(device, request, now)) return polled;
  auto content = carry_out(device, request, now);
  if (!content || !struck.contains(fault_kind::delayed_response)) return content;
  delayed_.push_back({&device, bytes(request.raw().begin(), request.raw().end()),
                      std::move(*content), now + struck.at(fault_kind::delayed_response)});
  return bare_reply(device, request, response_code::delayed_response_initiated);
}

std::optional<reply> responder::carry_out(instrument& device, const frame_view& request,
                                          time_point now) {
  if (request.command() == flush_delayed_responses) {
    std::erase_if(delayed_, [&](const delayed_reply& each) {
      return each.device == &device &&
             inspect_frame(each.request).frame()->master() == request.master();
    });
  }
  auto content = ask(device, request, now);
  if (content) {
    last_status_[{&device, request.master()}] =
        static_cast<std::uint8_t>(content->device_status & ~cold_start);
  }
  return content;
}

std::optional<reply> responder::poll_delayed(const instrument& device, const frame_view& request,
                                             time_point now) {
  const auto found = std::find_if(delayed_.begin(), delayed_.end(), [&](const delayed_reply& each) {
    return each.device == &device && std::ranges::equal(each.request, request.raw());
  });
  if (found == delayed_.end()) return std::nullopt;
  if (now < found->ready) {
    return bare_reply(device, request, response_code::delayed_response_running);
  }
  reply content = std::move(found->content);
  delayed_.erase(found);
  return content;
}

reply responder::bare_reply(const instrument& device, const frame_view& request,
                            std::uint8_t code) {
  return {request.command(), code, last_status_[{&device, request.master()}]};
}

}  // namespace hart::sim::detail

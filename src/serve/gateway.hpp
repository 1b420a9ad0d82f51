#pragma once

#include <hart/frame/frame.hpp>

#include "serve/sub_device_list.hpp"

#include <map>

namespace hart::detail::ip {

/// The flags of command 533 that one client has set, by unique id; 0 stands for all devices.
using subscriptions = std::map<std::uint64_t, std::uint16_t>;

/// A server as its clients see it: an I/O system at polling address 0, with the link behind it.
class gateway {
 public:
  gateway(std::shared_ptr<engine> link, bool allow_writes, std::uint32_t device_id);

  /// The reply to a good request frame. Errors: only `errc::cancelled`.
  task<bytes> answer(bytes asked, subscriptions& subscribed);

  sub_device_list devices;

 private:
  task<reply> pass_on(frame_view asked);
  task<reply> forward(byte_view data);
  task<reply> poll(byte_view data);
  [[nodiscard]] reply answer_itself(const frame_view& asked, subscriptions& subscribed) const;
  [[nodiscard]] reply list(const frame_view& asked) const;
  [[nodiscard]] reply subscribe(const frame_view& asked, subscriptions& subscribed) const;

  std::shared_ptr<engine> link_;
  bool allow_writes_;
  identity identity_;
};

/// The reply frame to `asked` with this content.
bytes reply_to(const frame_view& asked, reply content);

}  // namespace hart::detail::ip

#pragma once

#include "sim/addressing.hpp"
#include "sim/wire.hpp"

#include <list>
#include <map>

namespace hart::sim::detail {

/// What follows a request.
struct reaction {
  std::vector<transmission> replies;  ///< More than one if devices share the address.
  std::optional<duration> delay;      ///< In place of the usual one.
  bool echo = false;
};

/// The instruments of a loop, and the faults that stand between them and a request.
class responder {
 public:
  instrument& add(std::unique_ptr<instrument> device);
  void inject(fault planned) { planned_.push_back(std::move(planned)); }

  /// `request` is whole, though perhaps with a wrong checksum.
  reaction react(const frame_view& request, bool checksum_good, time_point now);

  [[nodiscard]] instrument* burster() const { return burster_among(devices_); }

 private:
  /// The faults that strike one request, with their spans.
  using strikes = std::map<fault_kind, duration>;

  struct delayed_reply {
    const instrument* device;
    bytes request;
    reply content;
    time_point ready;
  };

  strikes strike(const frame_view& request);
  std::optional<reply> answer(instrument& device, const frame_view& request, const strikes& struck,
                              time_point now);
  std::optional<reply> carry_out(instrument& device, const frame_view& request, time_point now);
  std::optional<reply> poll_delayed(const instrument& device, const frame_view& request,
                                    time_point now);
  reply bare_reply(const instrument& device, const frame_view& request, std::uint8_t code);

  instruments devices_;
  std::list<fault> planned_;
  std::list<delayed_reply> delayed_;
  std::map<std::pair<const instrument*, master_role>, std::uint8_t> last_status_;
};

}  // namespace hart::sim::detail

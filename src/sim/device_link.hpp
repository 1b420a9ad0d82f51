#pragma once

#include <hart/frame/decoder.hpp>

#include "sim/responder.hpp"
#include "sim/wire.hpp"

#include <map>

namespace hart::sim::detail {

/// The devices' side of the data link: when they reply, and when one of them bursts. It shares no
/// rule with the master's state machine, so that each is a check on the other.
class device_link final : private tap {
 public:
  device_link(std::shared_ptr<wire> connected_to, duration reply_delay);

  instrument& add(std::unique_ptr<instrument> device);
  void inject(fault planned) { devices_.inject(std::move(planned)); }

 private:
  void on_character(character heard, tap* sender, time_point end) override;
  void on_carrier_off(time_point moment) override;

  [[nodiscard]] time_point next_moment() const noexcept;
  void speak();
  void burst(time_point start);

  duration reply_delay_;
  responder devices_;
  frame_decoder decoder_;
  std::unique_ptr<timer> timer_;
  std::multimap<time_point, std::vector<transmission>> replies_due_;
  time_point last_heard_;
  time_point quiet_since_;
  std::optional<frame_type> last_frame_;  ///< Empty if the last transmission made no sense.
  time_point burst_due_ = time_point::max();
  master_role named_in_burst_ = master_role::primary;
};

}  // namespace hart::sim::detail

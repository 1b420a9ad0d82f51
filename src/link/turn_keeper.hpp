#pragma once

#include <hart/frame/frame.hpp>
#include <hart/model/scheduler.hpp>

#include "link/link_options.hpp"

#include <optional>

namespace hart::detail {

/// Works out from the traffic on a loop when one master may start to send. No token frame exists:
/// the turn follows from the last frame and the silence since.
class turn_keeper {
 public:
  /// The master has just been connected, and knows nothing of the loop.
  turn_keeper(const link_options& options, time_point now) noexcept;

  /// Any character, good or bad, before any frame that it completes is reported.
  void on_character(bool is_preamble, time_point now) noexcept;

  /// A good frame has just ended.
  void on_frame(const frame_view& frame, time_point now);

  /// Nobody can tell whose turn it is.
  void on_disorder(time_point now) noexcept;

  /// This master starts to send.
  void on_sending(time_point now) noexcept;

  /// Its request has left. A reply may have overtaken this news.
  void on_sent(time_point now) noexcept;

  /// Its request, which ended at `request_end`, went unanswered.
  void on_unanswered(time_point request_end) noexcept;

  /// The first moment at or after `from` at which it may start, if the line stays silent.
  [[nodiscard]] time_point next_turn(time_point from) const noexcept;

 private:
  enum class claim : std::uint8_t {
    granted,       ///< The last frame passed the turn to this master.
    after_pause,   ///< It was just served, and leaves the other master RT2.
    after_quiet,   ///< A device is to speak, or the turn is not known: RT1.
    after_others,  ///< A bursting device or the primary gets the line after RT1, so RT2 more.
  };

  void wait(claim next, time_point since) noexcept;
  void track_bursting(const frame_view& frame);
  void forget_silent_burster(time_point now) noexcept;
  [[nodiscard]] claim claim_after(const frame_view& frame) const noexcept;
  [[nodiscard]] claim claim_after_silence() const noexcept;
  [[nodiscard]] duration pause() const noexcept;

  master_role role_;
  bool sole_;
  claim claim_ = claim::after_quiet;
  time_point quiet_since_;
  std::optional<address> burster_;
  bool other_master_heard_ = false;
  time_point dribble_until_{};
  unsigned dribble_allowed_ = 0;
};

}  // namespace hart::detail

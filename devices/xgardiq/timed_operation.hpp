#pragma once

#include <hart/devices/xgardiq/operations.hpp>
#include <hart/model/guard.hpp>

namespace hart::xgardiq::detail {

/// A zero, a calibration or a bump test: the detector runs it by itself, and is polled for news.
class timed_operation : public std::enable_shared_from_this<timed_operation> {
 public:
  enum class kind : std::uint8_t { zero, calibration, bump_test };

  timed_operation(session& device, kind which) : device_{device}, kind_{which} {}

  /// Starts it as a hold. The object must belong to a `shared_ptr`, since the guard may outlast the
  /// steps. `doubt` goes into any error from the moment at which the detector may have begun.
  /// Errors: `errc::refused`; `errc::procedure_failed` if someone else has started the same.
  task<> start(guard& watch, request starting, std::string doubt = {});

  /// Asks how it stands, and tells whether it is under way.
  task<bool> poll();

  /// Takes the hold off the guard, once the operation has ended.
  /// Errors: `errc::refused` if it has failed.
  task<> finish(guard& watch) const;

  /// Whether it goes on after the latest news.
  [[nodiscard]] bool under_way() const;

  /// How far a zero or calibration has come, from 0 to 1.
  [[nodiscard]] double completed() const;

  /// The latest state of a bump test, if the news had one.
  [[nodiscard]] std::optional<control_bump_test::reply> bump_progress() const;

  /// The response code that tells how it ended.
  [[nodiscard]] std::uint8_t verdict() const { return verdict_.response_code; }

 private:
  task<> send_start(guard& watch, request starting, std::string doubt);
  task<> abort();
  void require_success(guard& watch) const;

  session& device_;
  kind kind_;
  reply news_;
  reply verdict_;
};

/// The zero, calibration or bump test that is under way, whoever has started it. A locked detector
/// may refuse to say.
task<std::optional<held_output>> running_operation(session& device);

/// Whether a look has shown what `running_operation` gives.
bool shows_operation(const safety_state& seen);

}  // namespace hart::xgardiq::detail

#pragma once

#include <hart/commands/universal.hpp>
#include <hart/devices/xgardiq/information.hpp>
#include <hart/devices/xgardiq/operations.hpp>
#include <hart/devices/xgardiq/settings.hpp>
#include <hart/model/session.hpp>

namespace hart::xgardiq::detail {

/// The course that a zero, a calibration and a bump test share: look, unlock, inhibit, work, wait
/// for the gas to clear, release, lock.
class gas_work {
 public:
  /// `poll` is the request that asks how the operation stands.
  gas_work(session& used, attendant& by, const command_info& command, request poll)
      : device{used}, staff{by}, command_{command}, poll_{std::move(poll)} {}

  /// Reads what the rest needs, and checks that nothing stands in the way. Changes nothing.
  task<> survey();

  /// The cross gas, or nothing for the target gas. Errors: `errc::invalid_value` if it has none.
  task<std::optional<cross_gas>> look_up(gas_choice gas);

  /// Runs `work` unlocked and inhibited, and cleans up on every way out.
  task<> guard(task<> work);

  /// Chooses the calibration gas. The target gas is put back afterwards.
  task<> choose(gas_choice gas);

  /// Sends the request that starts the operation, once, and gives the first news of it.
  task<reply> start(request first);

  /// The next news of the operation, a moment later.
  task<reply> poll();

  /// Whether the operation goes on after this news.
  [[nodiscard]] bool under_way(const reply& news) const;

  /// Errors: throws `errc::refused` if the news is of a failure.
  void require_success(const reply& news) const;

  /// The gas level without zero suppression.
  task<float> level();

  /// Waits until the level has stayed within `reach` of `goal` and has varied by no more than
  /// `noise` for a while. Errors: `errc::procedure_failed` if that takes too long.
  task<> await_steady(float goal, float reach, float noise);

  /// Has a physical step done; with nobody present, only announces it.
  task<> instruct(std::string step);

  /// The level with the sensor's units.
  [[nodiscard]] std::string in_units(float level) const;

  session& device;
  attendant& staff;
  read_sensor::reply sensor{};

 private:
  [[nodiscard]] bool is_bump() const { return command_.number == control_bump_test::info.number; }
  [[nodiscard]] float margin(float level) const;
  task<> require_idle();
  task<reply> ask();
  task<> renew();
  task<> renewing(task<> work);
  task<> inhibit_for(task<> work);
  task<> await_operation();
  task<> await_clearance();
  task<> settle();
  task<> put_back();
  task<> clean_up();

  const command_info& command_;
  request poll_;
  std::array<alarm_settings, 2> alarms_{};
  time_point renewed_{};
  bool inhibited_before_ = false;
  bool inhibited_ = false;
  bool running_ = false;
  bool cross_gas_chosen_ = false;
};

}  // namespace hart::xgardiq::detail

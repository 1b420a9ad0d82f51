#pragma once

#include <hart/devices/xgardiq.hpp>
#include <hart/sim/generic_device.hpp>

namespace hart::sim {
namespace detail {
struct xgardiq_state;
}  // namespace detail

/// The sensor module in a simulated XgardIQ.
enum class xgardiq_sensor : std::uint8_t {
  methane,  ///< A pellistor for 0 to 100 %LEL, with alarms at 20 and 40, and propane as cross gas.
  oxygen,   ///< 0 to 25 %vol, with a falling alarm at 19 and a rising one at 23.
  carbon_monoxide,  ///< 0 to 1000 ppm, with alarms at 30 and 100.
};
BOOST_DESCRIBE_ENUM(xgardiq_sensor, methane, oxygen, carbon_monoxide)

/// A Crowcon XgardIQ in clean air. Its time passes with requests, so what it tells a test is as of
/// the last one, or of `catch_up`.
class xgardiq_device : public generic_device {
 public:
  /// A detector with this sensor module. Its clock starts at the host's time.
  explicit xgardiq_device(xgardiq_sensor sensor = xgardiq_sensor::methane);
  ~xgardiq_device() override;

  std::optional<reply> answer(const received_request& request, time_point now) override;

  /// Lets its time pass up to `now` without a request.
  void catch_up(time_point now);

  /// Takes the sensor module out. The gas level is then NaN, and work with gas fails with code 69.
  void pull_sensor();

  /// Puts the same sensor module back, which then warms up.
  void refit_sensor();

  /// Puts gas at the sensor, which follows within seconds.
  void apply_gas(float level);

  /// Returns the sensor to clean air.
  void remove_gas();

  /// Has someone apply test gas when a calibration or bump test wants it, and remove it afterwards.
  void send_technician();

  /// Makes the sensor read `gain * level + offset`, until it is zeroed and calibrated.
  void drift(float offset, float gain);

  /// Makes the next zero, calibration or bump test end with this response code.
  void end_next_operation_with(std::uint8_t code);

  /// Status bits that it reports besides those of its own accord. Any fault can be set here.
  [[nodiscard]] xgardiq::read_full_status::reply& raised();

  /// The modules that it has.
  [[nodiscard]] xgardiq::read_hardware::reply& hardware();

  /// Turns the password on, and locks it.
  void protect(const password& key);

  /// Whether it refuses writes for want of the password.
  [[nodiscard]] bool locked() const;

  /// What command 156 would answer.
  [[nodiscard]] xgardiq::read_full_status::reply status() const;

  /// What a relay test forces.
  [[nodiscard]] xgardiq::relay_pattern forced_relays() const;

  /// Whether a zero, calibration or bump test is under way.
  [[nodiscard]] bool busy() const;

  /// Whether an alarm has ever been on without an inhibit.
  [[nodiscard]] bool has_tripped() const;

  /// Whether the plant is told of an alarm: by an alarm relay, or by a current that stands for a
  /// level at or beyond a threshold. Inhibits, forced relays and test currents all count.
  [[nodiscard]] bool signals_alarm() const;

  /// Whether the plant is told of a fault, by the fault relay or by the current for a fault.
  [[nodiscard]] bool signals_fault() const;

 protected:
  void advance_to(time_point now) override;
  void restarted() override;
  [[nodiscard]] bytes additional_status() const override;
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> generic) const override;
  [[nodiscard]] float process_current() const override;

 private:
  void add_standard_commands();
  void add_information_commands();
  void add_setting_commands();
  void add_operation_commands();
  void add_override_commands();
  void require_warm() const;
  void require_control() const;
  void require_gas(xgardiq::gas_choice gas) const;

  std::unique_ptr<detail::xgardiq_state> detector_;
};

}  // namespace hart::sim

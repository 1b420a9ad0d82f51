#pragma once

#include <hart/devices/fl4000h/settings.hpp>
#include <hart/sim/general_monitors.hpp>

namespace hart::sim {

/// A simulated FL4000H. It starts ready, at high sensitivity with a 10 s delay and no latching, and
/// with the DIP switch override on, so that its settings can be written. What is applied to it
/// takes effect at its next request, or at `catch_up`.
class fl4000h_device : public general_monitors_device {
 public:
  /// A detector that answers at `address`.
  explicit fl4000h_device(polling_address address = {});

  /// A real flame gives a warning at once, and an alarm after the alarm delay.
  void set_flame(bool burning);

  /// A test lamp is seen after 6 s. Outside test lamp mode it then acts as a flame.
  void set_lamp(bool flashing);

  /// Has someone flash a lamp for 10 s whenever test lamp mode is entered.
  void attend_with_lamp() { attended_ = true; }

  /// Starts or ends a fault. Each start is logged.
  void set_fault(fl4000h::fault raised, bool present);

  /// Makes these sensors fail the optical self-check, and the others pass it.
  void set_optical_faults(flags<fl4000h::optical_flag> sensors);

  /// Sets the DIP switches, and lets them rule: the override goes off.
  void set_dip_switches(const fl4000h::unit_options& switches);

  /// Sets the options in flash, which rule while the override is on.
  void set_flash(const fl4000h::unit_options& stored);

  /// Switches the override, and loads the options from flash or the switches, as command 129 does.
  void set_dip_override(bool enabled);

  /// Follows the letter of the HART manual: options are refused while the override is on, and not
  /// while it is off. One that is written then rules until command 129 loads them all anew.
  void refuse_writes_under_override() { writable_with_override_ = false; }

  /// Sets what command 137 reports.
  void set_temperature(std::int16_t celsius) { temperature_ = celsius; }

  /// Below 18.5 V it is a fault.
  void set_supply_voltage(float volts);

  /// The operating mode as of the last request.
  [[nodiscard]] fl4000h::operating_mode mode() const;

  /// Whether the DIP switch override is on.
  [[nodiscard]] bool dip_override() const { return override_; }

  /// The options that are in force.
  [[nodiscard]] const fl4000h::unit_options& options() const { return options_; }

  /// Whether a relay or the current tells the plant of a warning or an alarm, test or not.
  [[nodiscard]] bool signals_alarm() const;

  /// Whether the plant is told of a fault, or sees a current that says "not watching".
  [[nodiscard]] bool signals_fault() const;

 protected:
  void advance_to(time_point now) override;
  void restarted() override;
  [[nodiscard]] bytes additional_status() const override;
  [[nodiscard]] flags<device_status> status_byte(flags<device_status> generic) const override;
  [[nodiscard]] float process_current() const override;

 private:
  struct relay {
    bool tripped = false;  ///< By a flame that is there now.
    bool latched = false;
  };

  void add_setting_commands();
  void add_diagnostic_commands();
  void add_log_commands();
  template <class Write, class Read, class Value>
  void add_setting(Value Write::* field, Value fl4000h::unit_options::* setting);

  void follow_lamp_test(bool lamp_seen);
  void follow_flame(bool seen);

  fl4000h::unit_options switches_;
  fl4000h::unit_options flash_;
  fl4000h::unit_options options_;
  std::chrono::seconds option_delay_{flash_.alarm_delay};  ///< Command 141 leaves these bits alone.
  bool override_ = true;
  bool writable_with_override_ = true;

  bool flame_ = false;
  bool lamp_ = false;
  bool attended_ = false;
  std::optional<time_point> lamp_since_;
  std::optional<time_point> seen_since_;
  relay warning_;
  relay alarm_;

  time_point ready_at_ = time_point::min();
  bool alarm_test_ = false;
  std::optional<time_point> lamp_mode_since_;
  bool lamp_mode_fire_ = false;
  date_time last_check_{std::chrono::year{2000} / 1 / 1};

  flags<fl4000h::fault> faults_;
  flags<fl4000h::optical_flag> optical_faults_;
  std::array<std::uint16_t, 4> optical_counts_{};
  std::int16_t temperature_ = 23;
  float supply_voltage_ = 24;
};

}  // namespace hart::sim

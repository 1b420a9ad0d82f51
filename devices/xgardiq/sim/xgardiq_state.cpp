#include "xgardiq_state.hpp"

#include <hart/commands/response_codes.hpp>

#include <cmath>

namespace hart::sim::detail {
namespace {

constexpr float_seconds cell_time_constant{1};
constexpr std::chrono::seconds adjustment_time{4};
constexpr std::chrono::seconds bump_purge_time{15};
constexpr std::chrono::seconds technician_delay{2};
// Long enough for a master at 1200 bit/s to learn of the end, and to read the level as left.
constexpr std::chrono::seconds gas_left_on{6};
constexpr std::chrono::days bump_period{90};
constexpr std::chrono::days calibration_period{180};

}  // namespace

xgardiq_state::xgardiq_state(xgardiq_sensor fitted) {
  using namespace xgardiq;
  using std::chrono::seconds;
  levels = {output_level::ma_1, output_level::ma_3, output_level::ma_2, output_level::ma_2};
  if (fitted == xgardiq_sensor::oxygen) {
    sensor = {20.9F, 25, "Oxygen", "%vol", 100, sensitivity_quality::ok};
    hardware = {sensor_technology::oxygen, false, true, false};
    alarms[0].settings = {19, 19.5F, {}, {}, false, {}, alarm_direction::falling};
    alarms[1].settings = {23, 22.5F};
    bump_settings = {seconds{60}, seconds{10}, 14, 18};
    clean_air = applied = sensed = 20.9F;
  } else if (fitted == xgardiq_sensor::carbon_monoxide) {
    sensor = {250, 1000, "Carbon monoxide", "ppm", 100, sensitivity_quality::ok};
    hardware = {sensor_technology::toxic, false, true, false};
    alarms[0].settings = {30, 27};
    alarms[1].settings = {100, 90, {}, {}, true};
    bump_settings = {seconds{60}, seconds{10}, 200, 300};
  } else {
    sensor = {50, 100, "Methane", "%LEL", 100, sensitivity_quality::ok};
    hardware = {sensor_technology::pellistor, false, true, false};
    alarms[0].settings = {20, 18};
    alarms[1].settings = {40, 38, {}, {}, true};
    bump_settings = {seconds{60}, seconds{10}, 40, 60};
    gases.cross_gas_count = 1;
    gases.cross_1 = {60, "Propane", "%LEL", 2};
  }
  gases.name = sensor.gas;
  gases.unit = sensor.unit;
  today = host_time().date;
  due = {std::chrono::sys_days{today} + bump_period,
         std::chrono::sys_days{today} + calibration_period};
}

void xgardiq_state::run_until(time_point moment, std::optional<float> test_level) {
  if (!std::exchange(awake, true)) {
    now = last_message = moment;
    sensed = cell_gain * applied + cell_offset;
  }
  // Long silences are crossed in coarser steps.
  const duration step = std::max<duration>(std::chrono::milliseconds{250}, (moment - now) / 2000);
  do {
    const duration passed = std::clamp(moment - now, duration{}, step);
    now += passed;
    if (gas_on_its_way && now >= gas_on_its_way->first) {
      applied = gas_on_its_way->second;
      gas_on_its_way.reset();
    }
    const float goal = cell_gain * applied + cell_offset;
    sensed = goal + (sensed - goal) * std::exp(-(float_seconds{passed} / cell_time_constant));
    if (std::abs(sensed - goal) < 0.001F) sensed = goal;
    saver_occurred = saver_occurred || saver_active();

    if (running == job::bump) {
      step_bump();
    } else if (running != job::none && now >= phase_end) {
      const std::uint8_t code = forced_code.value_or(obstacle());
      if (is_refusal(code)) {
        end_job(code);
      } else {
        end_job(std::max(code, running == job::zero ? take_zero() : take_span()));
      }
    }
    for (alarm_channel& alarm : alarms) {
      watch(alarm, test_level.value_or(reading()));
      tripped = tripped || ((alarm.condition || alarm.latched) && !inhibited() && !warming_up());
    }
  } while (now < moment);
}

void xgardiq_state::watch(alarm_channel& alarm, float level) const {
  const xgardiq::alarm_settings& set = alarm.settings;
  const float sign = set.direction == xgardiq::alarm_direction::rising ? 1 : -1;
  const bool changing = alarm.condition ? sign * level <= sign * set.off_threshold
                                        : sign * level >= sign * set.on_threshold;
  if (!changing) return alarm.changing_since.reset();
  const time_point since = alarm.changing_since.value_or(now);
  alarm.changing_since = since;
  if (now - since < (alarm.condition ? set.off_delay : set.on_delay)) return;
  alarm.condition = !alarm.condition;
  alarm.latched = set.latching;
  alarm.changing_since.reset();
}

float xgardiq_state::reading() const {
  const bool missing = raised.hardware.has(xgardiq::hardware_flag::sensor_missing);
  return missing ? no_value : gain * (sensed - zero_point);
}

float xgardiq_state::suppressed_reading() const {
  const float hidden = 0.01F * static_cast<float>(suppression) * sensor.range;
  return std::abs(reading() - clean_air) < hidden ? clean_air : reading();
}

float xgardiq_state::factor_of(xgardiq::gas_choice gas) const {
  return gas == xgardiq::gas_choice::target ? 1 : gases.cross_1.factor;
}

float xgardiq_state::test_gas_for(xgardiq::gas_choice gas) const {
  return gas == xgardiq::gas_choice::target ? sensor.calibration_level
                                            : gases.cross_1.level / gases.cross_1.factor;
}

bool xgardiq_state::saver_active() const {
  return hardware.technology == xgardiq::sensor_technology::pellistor && now >= saver_off_until &&
         reading() > 0.9F * sensor.range;
}

void xgardiq_state::call_technician(xgardiq::gas_choice gas) {
  if (technician) gas_on_its_way = {now + technician_delay, test_gas_for(gas)};
}

std::uint8_t xgardiq_state::obstacle() const {
  using namespace xgardiq;
  if (raised.hardware.has(hardware_flag::sensor_missing)) return 69;
  if (raised.hardware.has(hardware_flag::sensor_failure)) return 15;
  if (raised.measurement.has(measurement_flag::optics_obscured)) return 29;
  if (raised.measurement.has(measurement_flag::sensor_temperature)) return 65;
  if (raised.measurement.has(measurement_flag::low_supply_voltage) ||
      raised.measurement.has(measurement_flag::high_supply_voltage)) {
    return 67;
  }
  return saver_active() ? 66 : 0;
}

std::uint8_t xgardiq_state::start_adjustment(job kind, float level) {
  if (running != job::none) return running == kind ? 0 : 73;
  if (calibration_gas != xgardiq::gas_choice::target) level = test_gas_for(calibration_gas);
  const bool valid = level > 0 && level <= sensor.range;
  if (kind == job::calibration && !valid) return 74;
  if (obstacle() != 0) return obstacle();
  running = kind;
  calibration_level = level;
  phase_end = now + adjustment_time;
  return 0;
}

std::uint8_t xgardiq_state::take_zero() {
  if (std::abs(reading()) > 0.1F * sensor.range) return clean_air > 0 ? 80 : 78;
  const bool large = std::abs(reading()) > 0.05F * sensor.range;
  zero_point = sensed;
  raised.measurement.set(xgardiq::measurement_flag::zero_error, false);
  if (!large) return 0;
  raised.hardware.set(xgardiq::hardware_flag::calibration_required);
  return xgardiq::calibration_now_required;
}

std::uint8_t xgardiq_state::take_span() {
  using xgardiq::sensitivity_quality;
  const float sensitivity = (sensed - zero_point) / calibration_level;
  if (sensitivity < 0.1F) return 68;
  if (sensitivity < 0.5F || sensitivity > 1.5F) {
    sensor.quality =
        sensitivity < 1 ? sensitivity_quality::unknown_low : sensitivity_quality::unknown_high;
    return sensitivity < 1 ? 10 : 9;
  }
  gain = 1 / sensitivity;
  sensor.sensitivity = 100 * sensitivity;
  sensor.quality = sensitivity_quality::ok;
  due.calibration = std::chrono::sys_days{today} + calibration_period;
  raised.hardware.set(xgardiq::hardware_flag::calibration_required, false);
  raised.measurement.set(xgardiq::measurement_flag::span_error, false);
  saver_occurred = false;
  return 0;
}

// How far the reading has gone from clean air towards alarm 1.
float xgardiq_state::share_of_alarm_1() const {
  return (reading() - clean_air) / (alarms[0].settings.on_threshold - clean_air);
}

std::uint8_t xgardiq_state::start_bump(const xgardiq::control_bump_test& asked) {
  if (running != job::none) return running == job::bump ? 0 : 73;
  if (obstacle() != 0) return obstacle() == 69 ? 69 : 75;
  if (share_of_alarm_1() >= 0.2F) return 28;
  running = job::bump;
  bump = asked;
  bump_phase = xgardiq::bump_state::waiting_for_gas;
  phase_end = now + bump_settings.response_timeout;
  call_technician(asked.gas);
  return 0;
}

void xgardiq_state::step_bump() {
  using enum xgardiq::bump_state;
  const bool late = now >= phase_end;
  if (std::isnan(reading())) {
    bump_phase = failed;
    end_job(69);
  } else if (bump_phase == waiting_for_gas) {
    if (share_of_alarm_1() >= 0.2F) {
      bump_phase = testing;
      phase_end = now + bump_settings.test_time;
    } else if (late) {
      bump_phase = failed;
      end_job(76);
    }
  } else if (bump_phase != testing) {
    if (!late) return;
    bump_phase = idle;
    end_job(bump_verdict);
  } else if (bump.action == xgardiq::bump_action::speedy) {
    if (share_of_alarm_1() >= 1 || late) purge(late ? 77 : 0);
  } else if (late) {
    const float level = reading() * factor_of(bump.gas);
    const std::uint8_t unless_high = level < bump_settings.lower_limit ? 10 : 0;
    purge(level > bump_settings.upper_limit ? 9 : unless_high);
  }
}

void xgardiq_state::purge(std::uint8_t verdict) {
  using enum xgardiq::bump_state;
  bump_verdict = forced_code.value_or(verdict);
  bump_phase = bump_verdict == 0 ? passed_purging : failed_purging;
  phase_end = now + bump_purge_time;
  if (bump_verdict == 0) due.bump_test = std::chrono::sys_days{today} + bump_period;
  if (technician) applied = clean_air;
}

void xgardiq_state::end_job(std::uint8_t code) {
  last_codes.at(static_cast<std::size_t>(running)) = code;
  if (running == job::bump) inhibit_until = {};
  running = job::none;
  forced_code.reset();
  if (technician) gas_on_its_way = {now + gas_left_on, clean_air};
}

std::uint8_t xgardiq_state::code_of(job kind) const {
  return running == kind ? xgardiq::in_progress : last_codes.at(static_cast<std::size_t>(kind));
}

xgardiq::operation_progress xgardiq_state::progress_of(job kind) const {
  if (running != kind) return {100};
  return {static_cast<std::uint16_t>(100 - 100 * (phase_end - now) / adjustment_time)};
}

xgardiq::control_bump_test::reply xgardiq_state::bump_progress() const {
  if (running != job::bump) return {bump_phase, {}};
  return {bump_phase, std::chrono::ceil<std::chrono::seconds>(phase_end - now)};
}

}  // namespace hart::sim::detail

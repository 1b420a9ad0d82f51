#include <hart/commands/response_codes.hpp>
#include <hart/sim/observer_i.hpp>

#include <cmath>

namespace hart::sim {
namespace {

using namespace std::chrono_literals;
using observer_i::calibration_step;
using observer_i::operating_mode;

constexpr std::uint16_t alarm_log = observer_i::read_alarm_event::info.number;
constexpr std::uint16_t fault_log = observer_i::read_fault_event::info.number;
constexpr std::uint16_t maintenance_log = observer_i::read_maintenance_event::info.number;
constexpr std::uint16_t calibration_log = observer_i::read_calibration_event::info.number;

constexpr float lowest_level = 40;
constexpr std::uint8_t highest_level = 120;
constexpr float quiet_level = 52;
constexpr float tester_level = 99;
constexpr duration time_to_apply_tester = 2s;

generic_options as_observer_i(generic_options options) {
  options.device_type = observer_i::model.type;
  options.variables = {{.unit = unit::decibels, .value = quiet_level, .upper_limit = 140}};
  options.lower_range = lowest_level;
  options.upper_range = highest_level;
  return options;
}

bytes maintenance_entry(observer_i::maintenance_kind kind) {
  return {0, 0, 0, static_cast<std::uint8_t>(kind)};
}

std::uint8_t whole_decibels(float level) {
  return static_cast<std::uint8_t>(std::lround(std::clamp(level, 0.0F, 127.0F)));
}

}  // namespace

observer_i_device::observer_i_device(generic_options options)
    : general_monitors_device{as_observer_i(std::move(options))}, peak_level_{quiet_level} {
  load_defaults();
  add_log(alarm_log, 4);
  add_log(fault_log, 2);
  add_log(maintenance_log, 4);
  add_log(calibration_log, 1);
  add_setting_commands();
  add_operating_commands();
}

void observer_i_device::add_setting_commands() {
  using namespace observer_i;
  // Every byte of these requests has a range, and code 3 is the only answer to one outside it.
  const auto setting = [this](std::uint16_t number, std::size_t size, int lowest, int highest,
                              std::function<void(byte_view)> store) {
    on_raw(number, effect::write, [=, store = std::move(store)](byte_view data) {
      if (data.size() < size) refuse(response_code::too_few_bytes);
      bytes used{data.begin(), data.begin() + static_cast<std::ptrdiff_t>(size)};
      if (std::ranges::min(used) < lowest || std::ranges::max(used) > highest) {
        refuse(response_code::too_large);
      }
      store(used);
      return used;
    });
  };
  setting(write_alarm_level::info.number, 1, 0, highest_level, [this](byte_view data) {
    require_idle();
    setup_.alarm_level = data[0];
  });
  setting(write_alarm_relay::info.number, 2, 0, 1, [this](byte_view data) {
    require_idle();
    setup_.latching = data[0] == 1;
    setup_.energised = data[1] == 1;
  });
  setting(write_current_range::info.number, 1, 0, 1,
          [this](byte_view data) { setup_.current_range = current_range{data[0]}; });
  setting(write_detection_mode::info.number, 1, 0, 1,
          [this](byte_view data) { detection_ = detection_mode{data[0]}; });
  setting(write_enhanced_output::info.number, 1, 1, 3,
          [this](byte_view data) { setup_.enhanced_output = enhanced_output{data[0]}; });
  setting(write_alarm_delay::info.number, 1, 0, 255,
          [this](byte_view data) { setup_.alarm_delay = data[0] * 10s; });
  on<read_settings>([this] { return setup_; });
  on<load_factory_settings>(
      [this] {
        require_idle();
        load_defaults();
      },
      {.guard = guard::configuration});
}

void observer_i_device::add_operating_commands() {
  using namespace observer_i;
  on<switch_alarm_test>([this](const switch_alarm_test& asked) {
    if (asked.on && !alarm_test_) {
      require_idle();
      log_event(maintenance_log, maintenance_entry(maintenance_kind::alarm_test));
      latched_ = setup_.latching;
    }
    alarm_test_ = asked.on;
    return asked;
  });
  on<reset_alarms>([this] {
    if (alarm_ || alarm_test_) refuse(response_code::access_restricted);
    latched_ = false;
  });
  on<reset_event_flag>([this] { event_happened = false; }, {.guard = guard::none});
  on<read_event_counters>([this] {
    return read_event_counters::reply{event_count(alarm_log), event_count(fault_log),
                                      event_count(maintenance_log), event_count(calibration_log)};
  });
  on<read_measurement>([this] { return measurement(); });
  on<read_environment>([this] {
    return read_environment::reply{
        21, faults_.has(observer_i::fault::low_supply_voltage) ? 11.5F : 24.0F};
  });
  on<read_firmware_revision>([] { return read_firmware_revision::reply{"C"}; });
  on<start_calibration>([this] {
    require_idle();
    timed_ = {operating_mode::calibration, now() + (tester_ ? time_to_apply_tester : 1min),
              calibration_step::apply_tester};
  });
  on<start_acoustic_test>([this] {
    require_idle();
    timed_ = {operating_mode::acoustic_test, now() + 5s};
    peak_level_ = test_level_;
  });
}

void observer_i_device::load_defaults() {
  setup_ = {.full_scale = highest_level,
            .alarm_level = 79,
            .enhanced_output = observer_i::enhanced_output::discrete_level};
  detection_ = observer_i::detection_mode::classic;
}

void observer_i_device::require_idle() const {
  if (timed_ || relay_tripped()) refuse(response_code::access_restricted);
}

void observer_i_device::set_sound_level(float level) {
  set_variable(0, level);
  peak_level_ = level;
  listen();
}

void observer_i_device::set_faults(flags<observer_i::fault> faults) {
  const flags<observer_i::fault> fresh =
      flags<observer_i::fault>{static_cast<std::uint16_t>(faults.bits & ~faults_.bits)}.set(
          observer_i::fault::peak_level_low, false);
  if (fresh.any()) {
    log_event(fault_log,
              {static_cast<std::uint8_t>(fresh.bits >> 8U), static_cast<std::uint8_t>(fresh.bits)});
  }
  faults_ = faults;
}

void observer_i_device::set_tester(std::optional<float> deviation) {
  tester_ = deviation;
  if (tester_ && timed_ && timed_->step == calibration_step::apply_tester) {
    timed_->until = now() + time_to_apply_tester;
  }
}

operating_mode observer_i_device::mode() const {
  if (timed_) return timed_->mode;
  if (alarm_test_) return operating_mode::alarm_test;
  if (relay_tripped()) return operating_mode::alarm;
  return has_failed() ? operating_mode::fault : operating_mode::operational;
}

bool observer_i_device::has_failed() const {
  auto failures = faults_;
  return failures.set(observer_i::fault::peak_level_low, false).any();
}

bool observer_i_device::has_discrete_output() const {
  return detection_ == observer_i::detection_mode::enhanced &&
         setup_.enhanced_output != observer_i::enhanced_output::full_level;
}

bool observer_i_device::signals_alarm() const {
  return relay_tripped() || (has_discrete_output() && process_current() >= 16);
}

bool observer_i_device::signals_fault() const { return has_failed() || process_current() < 4; }

void observer_i_device::advance_to(time_point now) {
  while (timed_ && now >= timed_->until) end_step(*timed_);
  listen();
}

void observer_i_device::end_step(timed_mode ended) {
  timed_.reset();
  if (ended.mode == operating_mode::calibration) end_calibration_step(ended);
  if (ended.mode != operating_mode::acoustic_test) return;
  log_event(maintenance_log, maintenance_entry(observer_i::maintenance_kind::acoustic_test));
  auto faults = faults_;
  set_faults(faults.set(observer_i::fault::acoustic, test_level_ < 70)
                 .set(observer_i::fault::peak_level_low, test_level_ < 80));
}

void observer_i_device::end_calibration_step(const timed_mode& ended) {
  using observer_i::calibration_result;
  const auto go_on = [&](calibration_step step, duration span) {
    timed_ = {operating_mode::calibration, ended.until + span, step};
  };
  const auto finish = [&](calibration_result result) {
    log_event(calibration_log, {static_cast<std::uint8_t>(result)},
              std::chrono::floor<std::chrono::seconds>(now() - ended.until));
    go_on(result == calibration_result::failed ? calibration_step::failed : calibration_step::ok,
          2s);
  };
  if (ended.step == calibration_step::ok || ended.step == calibration_step::failed) return;
  if (!tester_) return finish(calibration_result::failed);
  if (ended.step == calibration_step::apply_tester) return go_on(calibration_step::in_progress, 4s);
  if (ended.step == calibration_step::adjusting) {
    tester_ = 0;
    return finish(calibration_result::adjusted);
  }
  const float deviation = std::abs(*tester_);
  if (deviation > 3 && deviation <= 10) return go_on(calibration_step::adjusting, 2s);
  finish(deviation <= 3 ? calibration_result::ok : calibration_result::failed);
}

void observer_i_device::listen() {
  const float level = settings().variables.front().value;
  if (timed_ || level < static_cast<float>(setup_.alarm_level)) {
    loud_since_.reset();
    alarm_ = false;
    return;
  }
  loud_since_ = loud_since_.value_or(now());
  if (alarm_ || now() - *loud_since_ < setup_.alarm_delay) return;
  alarm_ = true;
  latched_ = setup_.latching;
  log_event(alarm_log, {static_cast<std::uint8_t>(detection_), whole_decibels(level)});
}

void observer_i_device::restarted() {
  general_monitors_device::restarted();
  timed_ = {operating_mode::start_up, now() + 30s};
  alarm_test_ = alarm_ = latched_ = false;
}

observer_i::read_additional_status::reply observer_i_device::status() const {
  flags<observer_i::alert> alerts;
  alerts.set(observer_i::alert::maintenance_required, faults_.any())
      .set(observer_i::alert::alarm_or_warning, relay_tripped() || loud_since_.has_value());
  const auto lowest_fault = static_cast<std::uint16_t>(faults_.bits & -faults_.bits);
  return {{lowest_fault}, faults_, power_cycled, event_happened, alerts};
}

observer_i::read_measurement::reply observer_i_device::measurement() const {
  const calibration_step step = timed_ ? timed_->step : calibration_step{};
  float level = variable(0);
  if (mode() == operating_mode::acoustic_test) level = test_level_;
  if (tester_ && (step == calibration_step::in_progress || step == calibration_step::adjusting)) {
    level = tester_level + *tester_;
  }
  return {.mode = {static_cast<std::uint16_t>(mode())},
          .sub_mode = static_cast<std::uint16_t>(step),
          .loop_current = loop_current(),
          .priority_fault = status().priority_fault,
          .faults = faults_,
          .trigger_level = setup_.alarm_level,
          .power_cycled = power_cycled,
          .event_happened = event_happened,
          .sound_level = static_cast<std::int8_t>(whole_decibels(level)),
          .peak_level = peak_level_};
}

bytes observer_i_device::additional_status() const { return encode_reply(status()); }

flags<device_status> observer_i_device::status_byte(flags<device_status> generic) const {
  if (faults_.any()) generic.set(device_status::malfunction);
  return generic.set(device_status::more_status_available, faults_.any())
      .set(device_status::loop_current_saturated, false);
}

float observer_i_device::process_current() const {
  using observer_i::enhanced_output;
  if (timed_ || mode() == operating_mode::fault) {
    return setup_.current_range == observer_i::current_range::from_3_5_ma ? 3.5F : 1.25F;
  }
  if (alarm_test_) return 20;
  const float share =
      std::clamp((variable(0) - lowest_level) / (highest_level - lowest_level), 0.0F, 1.0F);
  if (!has_discrete_output()) return 4 + 16 * share;
  if (relay_tripped()) return 20;
  if (loud_since_) return 16;
  return setup_.enhanced_output == enhanced_output::discrete ? 4 : 4 + 8 * share;
}

}  // namespace hart::sim

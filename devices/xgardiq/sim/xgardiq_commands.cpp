#include <hart/commands/response_codes.hpp>

#include "xgardiq_state.hpp"

namespace hart::sim {
namespace {

// The detector answers 2 to any invalid value, not 3 or 4.
template <class Request>
bool xgardiq_accepts(const Request& asked) {
  try {
    encode(asked);
    return true;
  } catch (const error&) {
    return false;
  }
}

// 0 for a range that is in order.
std::uint8_t xgardiq_range_fault(const write_range& asked, const process_variable& gas) {
  if (asked.unit != gas.unit) return response_code::invalid_unit;
  if (asked.lower != 0) return asked.lower > 0 ? 9 : 10;
  if (asked.upper > gas.upper_limit) return 11;
  return asked.upper >= gas.minimum_span ? 0 : 12;
}

}  // namespace

void xgardiq_device::require_warm() const {
  if (detector_->warming_up()) refuse(response_code::access_restricted);
}

void xgardiq_device::require_control() const {
  if (locked()) refuse(response_code::write_protected);
  require_warm();
}

void xgardiq_device::require_gas(xgardiq::gas_choice gas) const {
  if (static_cast<unsigned>(gas) > detector_->gases.cross_gas_count) {
    refuse(response_code::invalid_selection);
  }
}

void xgardiq_device::add_standard_commands() {
  on<read_variable_values>([this](const read_variable_values& asked) {
    read_variable_values::reply values;
    for (const std::uint8_t code : asked.codes) {
      if (code >= settings().variables.size()) refuse(response_code::invalid_selection);
      values.slots.push_back({code, settings().variables[code].unit, variable(code)});
    }
    return values;
  });
  on<write_range>(
      [this](const write_range& asked) {
        if (const auto fault = xgardiq_range_fault(asked, settings().variables[0])) refuse(fault);
        settings().upper_range = asked.upper;
        return asked;
      },
      {.check_limits = false});
  on<reset_device>([this] { detector_->reset_pending = true; });
  on<write_clock>(
      [this](const write_clock& asked) {
        if (asked.mode > clock_mode::set) refuse(response_code::invalid_selection);
        if (asked.mode == clock_mode::set) {
          if (locked()) refuse(response_code::write_protected);
          if (!xgardiq_accepts(xgardiq::write_clock{asked})) refuse(9);
          set_device_time(
              {asked.time.date,
               {std::chrono::floor<std::chrono::seconds>(asked.time.time.since_midnight)}});
          detector_->raised.service.set(xgardiq::service_flag::clock_failure, false);
        }
        return write_clock::reply{asked.mode, device_time()};
      },
      {.guard = guard::none, .check_limits = false});
}

void xgardiq_device::add_information_commands() {
  using namespace xgardiq;
  detail::xgardiq_state& held = *detector_;
  on<read_sensor>([&] { return held.sensor; });
  on<read_serial_numbers>([&, this] {
    const bool missing = held.raised.hardware.has(hardware_flag::sensor_missing);
    return read_serial_numbers::reply{fmt::format("XT-{:06}", settings().device_id),
                                      missing ? "" : fmt::format("XS-{:06}", settings().device_id)};
  });
  on<read_software_versions>(
      [] { return read_software_versions::reply{"V1 i1.03", "V4 i2.05", "V2 i1.10"}; });
  on<read_gases>([&] { return held.gases; });
  on<read_hardware>([&] {
    read_hardware::reply fitted = held.hardware;
    if (held.raised.hardware.has(hardware_flag::sensor_missing)) fitted.technology = {};
    return fitted;
  });
  on<read_due_dates>([&] { return held.due; });
  on<read_full_status>([this] {
    read_full_status::reply bits = status();
    bits.upkeep.reset();
    return bits;
  });
}

void xgardiq_device::add_setting_commands() {
  using namespace xgardiq;
  detail::xgardiq_state& held = *detector_;
  const handling checked_here{.check_limits = false};

  on<read_password_protection>(
      [&] { return read_password_protection::reply{held.protection.enabled}; });
  on<write_password>([&](const write_password& asked) { return held.protection = asked; });
  on<read_lock>([this] { return read_lock::reply{locked()}; });
  on<unlock>(
      [&, this](const unlock& asked) {
        settings().write_protected =
            held.protection.enabled && asked.password != held.protection.new_password;
        return unlock::reply{held.protection.enabled, asked.password};
      },
      {.guard = guard::none});

  on<read_alarm>([&](const read_alarm& asked) {
    return held.alarms.at(static_cast<std::size_t>(asked.alarm)).settings;
  });
  on<write_alarm>(
      [&, this](const write_alarm& asked) {
        const float highest = std::max(asked.settings.on_threshold, asked.settings.off_threshold);
        if (!xgardiq_accepts(asked) || highest > settings().upper_range) {
          refuse(response_code::invalid_selection);
        }
        return held.alarms.at(static_cast<std::size_t>(asked.alarm)).settings = asked.settings;
      },
      checked_here);

  const auto id = [&] { return read_id_string::reply{!held.id_string.empty(), held.id_string}; };
  on<read_id_string>(id);
  on_raw(write_id_string::info.number, effect::write, [&held, id](byte_view data) {
    bytes padded{data.begin(), data.end()};
    padded.resize(32);
    held.id_string = decode<write_id_string>(padded).id_string;
    return encode_reply(id());
  });

  on<read_output_levels>([&] { return held.levels; });
  on<write_output_levels>([&](const write_output_levels& asked) { return held.levels = asked; });
  on<read_bump_settings>([&] { return held.bump_settings; });
  on<write_bump_settings>(
      [&](const write_bump_settings& asked) {
        if (!xgardiq_accepts(asked) || asked.upper_limit > held.sensor.range) {
          refuse(response_code::invalid_selection);
        }
        return held.bump_settings = asked;
      },
      checked_here);
  on<read_zero_suppression>([&] { return write_zero_suppression{held.suppression}; });
  on<write_zero_suppression>([&](const write_zero_suppression& asked) {
    held.suppression = asked.level;
    return asked;
  });
}

void xgardiq_device::add_operation_commands() {
  using namespace xgardiq;
  using job = detail::xgardiq_state::job;
  detail::xgardiq_state& held = *detector_;
  // A poll is a read, and so passes the lock.
  const handling polled{.guard = guard::none, .check_limits = false};

  const auto adjust = [&held, this](job kind, operation asked, float level) {
    if (asked > operation::start) refuse(response_code::invalid_selection);
    if (asked == operation::start) {
      require_control();
      if (const auto fault = held.start_adjustment(kind, level)) refuse(fault);
    }
    warn(held.code_of(kind));
    return held.progress_of(kind);
  };
  on<zero_reading>(
      [adjust](const zero_reading& asked) { return adjust(job::zero, asked.operation, 0); },
      polled);
  on<calibrate_reading>(
      [adjust](const calibrate_reading& asked) {
        return adjust(job::calibration, asked.operation, asked.level);
      },
      polled);
  on<control_bump_test>(
      [&held, this](const control_bump_test& asked) {
        if (asked.action > bump_action::abort) refuse(response_code::invalid_selection);
        if (asked.action != bump_action::poll) require_control();
        if (asked.action == bump_action::abort) {
          if (held.running == job::bump) held.end_job(79);
          held.bump_phase = bump_state::idle;
          held.inhibit_until = {};
        } else if (asked.action != bump_action::poll) {
          require_gas(asked.gas);
          if (const auto fault = held.start_bump(asked)) refuse(fault);
        }
        warn(held.code_of(job::bump));
        return held.bump_progress();
      },
      polled);
}

void xgardiq_device::add_override_commands() {
  using namespace xgardiq;
  detail::xgardiq_state& held = *detector_;
  const handling momentary{.guard = guard::write_protection};

  on<switch_inhibit>(
      [&, this](const switch_inhibit& asked) {
        require_warm();
        held.inhibit_until = asked.inhibited ? now() + override_lifetime : time_point{};
        if (!asked.inhibited) release_fixed_current();
        return switch_inhibit{held.inhibited()};
      },
      momentary);
  on<switch_pellistor_saver>(
      [&, this](const switch_pellistor_saver& asked) {
        require_warm();
        held.saver_off_until = asked.enabled ? time_point{} : now() + override_lifetime;
      },
      momentary);
  // Once the detector is warm, `answer` takes this for command 40.
  on_raw(fix_current_with_alarms::info.number, effect::action,
         [](byte_view /*data*/) -> bytes { refuse(response_code::access_restricted); });
  on<reset_alarms>([&] {
    for (auto& channel : held.alarms) channel.latched = channel.latched && channel.condition;
  });
  on<test_relays>([&, this](const test_relays& asked) {
    require_warm();
    if (!held.hardware.relays_fitted) refuse(12);
    held.relays = asked.pattern;
    return asked;
  });
  on<choose_calibration_gas>(
      [&, this](const choose_calibration_gas& asked) {
        require_gas(asked.gas);
        if (busy()) refuse(12);
        // Going back to the target gas ends a calibration; any other choice begins one.
        const bool ends = std::exchange(held.calibration_gas, asked.gas) != gas_choice::target &&
                          asked.gas == gas_choice::target;
        if (!ends) held.call_technician(asked.gas);
        return asked;
      },
      momentary);
}

}  // namespace hart::sim

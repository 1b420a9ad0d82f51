#include <hart/sim/ultima_opir5.hpp>

#include "ultima_opir5/sim/register_map.hpp"

#include <algorithm>

namespace hart::sim {
namespace {

std::uint16_t opir_word(std::int64_t number) { return static_cast<std::uint16_t>(number); }

// Run time and clock, as five registers and a spare.
std::array<std::uint16_t, 6> opir_stamp(duration run_time, duration clock) {
  using namespace std::chrono;
  const auto running = floor<seconds>(run_time).count();
  const date day{opir::epoch + floor<days>(clock)};
  const hh_mm_ss time{floor<seconds>(clock - floor<days>(clock))};
  const auto pair = [](std::int64_t high, std::int64_t low) { return opir_word(high * 256 + low); };
  return {opir_word(running >> 16),
          opir_word(running),
          pair(int{day.year()} - 2000, unsigned{day.month()}),
          pair(unsigned{day.day()}, time.hours().count()),
          pair(time.minutes().count(), time.seconds().count()),
          0};
}

}  // namespace

ultima_opir5_device::ultima_opir5_device(modbus::unit_address address,
                                         ultima_opir5::serial_channel wired)
    : second_channel_{wired == ultima_opir5::serial_channel::channel_2},
      clock_{std::chrono::sys_days{std::chrono::year{2026} / 3 / 2} - opir::epoch +
             std::chrono::hours{9}} {
  for (std::uint16_t at = 0; at <= opir::last; ++at) {
    const bool absent = at == 0x03 || (at > opir::framing_errors_2 && at < opir::event_flag);
    if (!absent) registers_[at] = 0;
  }
  for (const auto& [at, word] :
       std::to_array<std::pair<std::uint16_t, std::uint16_t>>({{opir::mode, 1},
                                                               {opir::model, 5500},
                                                               {opir::software, 0x2042},
                                                               {opir::hardware, 0x2041},
                                                               {opir::address_1, 1},
                                                               {opir::address_2, 2},
                                                               {opir::baud_1, 2},
                                                               {opir::baud_2, 2},
                                                               {opir::ratio, 10000},
                                                               {opir::lel_ratio, 10000},
                                                               {opir::lel_alarm, 0x0200 | 60},
                                                               {opir::lel_warning, 30},
                                                               {opir::ppm_warning, 50},
                                                               {opir::gas_id, 100},
                                                               {opir::clock_unset, 1}})) {
    registers_[at] = word;
  }
  content(second_channel_ ? opir::address_2 : opir::address_1) = opir_word(address.number);
}

ultima_opir5::operating_mode ultima_opir5_device::mode() const {
  return ultima_opir5::operating_mode{registers_.at(opir::mode)};
}

void ultima_opir5_device::log_event(log which, std::uint16_t code, std::chrono::seconds age) {
  const auto index = static_cast<std::size_t>(which);
  auto& entries = logs_.at(index);
  entries.push_front(opir_stamp(run_time_ - age, clock_ - age));
  entries.front().back() = code;
  if (entries.size() > 10) entries.pop_back();
  ++content(opir::log_register(index));
  content(opir::event_flag) = 1;
}

void ultima_opir5_device::enter(ultima_opir5::operating_mode next, time_point when) {
  content(opir::mode) = static_cast<std::uint16_t>(next);
  mode_since_ = when;
}

void ultima_opir5_device::power_cycle() {
  enter(ultima_opir5::operating_mode::start_up, now_.value_or(time_point{}));
  relays_ = {};
  content(opir::clock_unset) = 1;
}

bool ultima_opir5_device::signals_fault() const {
  return now_ && (registers_.at(opir::faults) != 0 || registers_.at(opir::output_1) == 0);
}

void ultima_opir5_device::advance(time_point now) {
  if (!now_) now_ = beam_last_clear_ = mode_since_ = now;
  run_time_ += now - *now_;
  clock_ += now - *now_;
  now_ = now;
  advance_mode();
  report_faults();
  measure();
  drive_relays();
  show_time_and_logs();
}

void ultima_opir5_device::advance_mode() {
  using enum ultima_opir5::operating_mode;
  using namespace std::chrono_literals;
  if (mode() == start_up && *now_ >= mode_since_ + 30s) enter(run, *now_);
  if (mode() == align && *now_ >= mode_since_ + 20s) enter(zero, mode_since_ + 20s);
  if (mode() == zero && *now_ >= mode_since_ + 10s) {
    const bool blocked = faults_.has(ultima_opir5::fault::beam_block);
    faults_.set(ultima_opir5::fault::zero, blocked);
    if (!blocked) {
      zero_ = gas_;
      log_event(log::calibration, 1);
    }
    enter(run, *now_);
  }
}

ultima_opir5_device::levels ultima_opir5_device::in_path() const {
  using namespace std::chrono_literals;
  const duration elapsed = *now_ - mode_since_;
  const bool applied = attended_ && mode() == ultima_opir5::operating_mode::gas_check &&
                       elapsed >= 2s && elapsed < 12s;
  return applied ? levels{gas_.lel + 40, gas_.ppm + 106} : gas_;
}

void ultima_opir5_device::report_faults() {
  constexpr auto beam_block = ultima_opir5::fault::beam_block;
  if (!faults_.has(beam_block)) beam_last_clear_ = *now_;
  auto delayed = faults_;
  if (*now_ - beam_last_clear_ < std::chrono::minutes{content(opir::fault_delay)})
    delayed.set(beam_block, false);
  if ((delayed.bits & ~content(opir::faults)) != 0) log_event(log::fault, delayed.bits);
  content(opir::quick_faults) = faults_.bits;
  content(opir::faults) = delayed.bits;
}

void ultima_opir5_device::measure() {
  using ultima_opir5::fault;
  using ultima_opir5::operating_mode;
  const bool blocked = faults_.has(fault::beam_block);
  const bool blind =
      blocked || faults_.has(fault::transmitter) || mode() == operating_mode::start_up;
  const levels gas = in_path();
  const int lel = blind ? 0 : std::clamp(gas.lel - zero_.lel, -9, 106);
  const int ppm = blind ? 0 : std::clamp(gas.ppm - zero_.ppm, -9, 106);
  content(opir::lel_level) = opir_word(lel);
  content(opir::ppm_level) = opir_word(ppm);
  // The ppm·m scale ends at 5000; beyond it, 5 LEL·m of methane are 250000.
  const int amount = ppm > 100 ? std::max(ppm * 50, lel * 2500) : std::max(ppm, 0) * 50;
  content(opir::ppm_high) = opir_word(amount >> 16);
  content(opir::ppm_low) = opir_word(amount);

  const int shade = faults_.has(fault::partial_beam_block) ? 70 : 0;
  content(opir::beam_block) = opir_word(blocked ? 100 : shade);
  std::int64_t signal = 92;
  if (mode() == operating_mode::align)
    signal =
        std::min<std::int64_t>(signal, 40 + (*now_ - mode_since_) / std::chrono::milliseconds{250});
  content(opir::alignment) = opir_word(signal * (100 - content(opir::beam_block)) / 100);

  const bool dropped =
      (blocked && *now_ - beam_last_clear_ >= std::chrono::seconds{content(opir::output_delay)}) ||
      content(opir::faults) > static_cast<unsigned>(fault::beam_block);
  const auto microamps = [&](int level) {
    if (mode() != operating_mode::run) return opir_word(1500);
    return opir_word(dropped ? 0 : 4000 + 160 * std::max(level, 0));
  };
  content(opir::output_1) = content(opir::lel_output) = microamps(lel);
  content(opir::output_2) = content(opir::ppm_output) = microamps(ppm);
  const std::string digits = fmt::format("{:3}", lel);
  content(opir::display_high) = opir_word(digits[0]);
  content(opir::display_low) = opir_word(digits[1] << 8 | digits[2]);
}

bool ultima_opir5_device::past_level(std::size_t relay) const {
  const auto level =
      static_cast<std::int16_t>(registers_.at(relay == 2 ? opir::ppm_level : opir::lel_level));
  return level >= (registers_.at(static_cast<std::uint16_t>(opir::lel_alarm + relay)) & 0xFF);
}

void ultima_opir5_device::drive_relays() {
  const bool enabled = mode() == ultima_opir5::operating_mode::run;
  const auto before = relays_;
  for (std::size_t relay = 0; relay < relays_.size(); ++relay) {
    const bool latching =
        (content(static_cast<std::uint16_t>(opir::lel_alarm + relay)) & 0x0200U) != 0;
    relays_[relay] = (enabled && past_level(relay)) || (latching && relays_[relay]);
  }
  if ((relays_[1] && !before[1]) || (relays_[2] && !before[2])) log_event(log::warning);
  if (relays_[0] && !before[0]) log_event(log::alarm);
}

void ultima_opir5_device::show_time_and_logs() {
  const auto stamp = opir_stamp(run_time_, clock_);
  for (std::size_t part = 0; part + 1 < stamp.size(); ++part)
    content(static_cast<std::uint16_t>(opir::run_time_high + part)) = stamp[part];
  const std::size_t index = content(opir::event_index);
  for (std::size_t which = 0; which < logs_.size(); ++which) {
    for (std::size_t part = 0; part < stamp.size(); ++part) {
      content(opir::log_register(which, part)) =
          index < logs_[which].size() ? logs_[which][index][part] : 0;
    }
  }
}

}  // namespace hart::sim

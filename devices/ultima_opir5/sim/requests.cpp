#include <hart/sim/ultima_opir5.hpp>

#include "ultima_opir5/parts.hpp"
#include "ultima_opir5/sim/register_map.hpp"

namespace hart::sim {
namespace {

// The least and the most that a register takes; empty if it cannot be written.
std::optional<std::pair<unsigned, unsigned>> opir_limits(std::uint16_t address) {
  using namespace opir;
  switch (address) {
    case address_1:
    case address_2:
      return {{1, 247}};
    case baud_1:
    case baud_2:
      return {{0, 4}};
    case format_1:
    case format_2:
      return {{0, 3}};
    case fault_delay:
    case output_delay:
      return {{0, 60}};
    case clear_errors:
    case hart_minimum:
    case hart_enabled:
    case event_reset:
      return {{0, 1}};
    case event_index:
      return {{0, 9}};
    case alarm_reset:
    case run_time_high:
    case run_time_low:
      return {{0, 0xFFFF}};
    default:
      return {};
  }
}

}  // namespace

modbus::unit_address ultima_opir5_device::unit() const {
  return {registers_.at(second_channel_ ? opir::address_2 : opir::address_1)};
}

serial_settings ultima_opir5_device::line() const {
  return ultima_opir5::detail::with_channel(
      {}, ultima_opir5::baud_rate{registers_.at(second_channel_ ? opir::baud_2 : opir::baud_1)},
      ultima_opir5::data_format{registers_.at(second_channel_ ? opir::format_2 : opir::format_1)});
}

std::optional<reply> ultima_opir5_device::answer(const modbus::frame_view& request,
                                                 time_point now) {
  if (request.unit == modbus::broadcast_address) return std::nullopt;
  advance(now);
  const auto word = [&](std::size_t at) {
    return static_cast<std::uint16_t>(request.data[at] << 8U | request.data[at + 1]);
  };
  reply answered;
  answered.command = request.function;
  if (request.function != 3 && request.function != 6) {
    answered.response_code = opir::bad_function;
    count_error(opir::function_errors_1, opir::function_errors_2);
  } else if (request.data.size() != 4) {
    answered.response_code = opir::bad_value;
  } else if (request.function == 3) {
    answered.response_code = read(word(0), word(2), answered.data);
  } else {
    answered.response_code = write(word(0), word(2));
    if (answered.response_code == opir::accepted)
      answered.data.assign(request.data.begin(), request.data.end());
  }
  if (answered.response_code == opir::bad_address)
    count_error(opir::address_errors_1, opir::address_errors_2);
  return answered;
}

void ultima_opir5_device::on_damaged_frame() {
  count_error(opir::crc_errors_1, opir::crc_errors_2);
  content(opir::crc_low_errors_1) = content(opir::crc_errors_1);
}

void ultima_opir5_device::count_error(std::uint16_t first_channel, std::uint16_t second_channel) {
  ++content(second_channel_ ? second_channel : first_channel);
  ++content(second_channel_ ? opir::errors_2 : opir::errors_1);
}

void ultima_opir5_device::clear_errors(bool second_channel) {
  for (auto& [address, word] : registers_) {
    const bool first = address >= opir::errors_1 && address < opir::errors_2;
    const bool second = address == opir::errors_2 ||
                        (address >= opir::function_errors_2 && address <= opir::framing_errors_2);
    if (second_channel ? second : first) word = 0;
  }
}

std::uint8_t ultima_opir5_device::read(std::uint16_t first, std::uint16_t count, bytes& data) {
  if (count == 0 || count > 125 || (count > 1 && refuses_blocks_)) return opir::bad_value;
  for (unsigned address = first; address < first + unsigned{count}; ++address) {
    if (!registers_.contains(static_cast<std::uint16_t>(address))) return opir::bad_address;
  }
  data.push_back(static_cast<std::uint8_t>(2 * count));
  for (std::uint16_t address = first; address < first + count; ++address) {
    data.push_back(static_cast<std::uint8_t>(content(address) >> 8U));
    data.push_back(static_cast<std::uint8_t>(content(address)));
    if (address != opir::clear_errors) continue;
    clear_errors(false);
    clear_errors(true);
  }
  return opir::accepted;
}

std::uint8_t ultima_opir5_device::write(std::uint16_t address, std::uint16_t word) {
  if (address == opir::mode) return write_mode(word);
  if (address >= opir::lel_alarm && address <= opir::ppm_warning) return write_relay(address, word);
  if (address >= opir::year_month && address <= opir::minute_second)
    return write_clock(address, word);
  const auto limits = opir_limits(address);
  if (!limits) return opir::bad_address;
  if (word < limits->first || word > limits->second) return opir::bad_value;
  switch (address) {
    case opir::alarm_reset:
      for (std::size_t relay = 0; relay < relays_.size(); ++relay)
        relays_[relay] = relays_[relay] && past_level(relay);
      break;
    case opir::clear_errors:
      clear_errors(word == 1);
      break;
    case opir::event_reset:
      content(opir::event_flag) = 0;
      for (std::size_t which = 0; word == 0 && which < logs_.size(); ++which) {
        logs_[which].clear();
        content(opir::log_register(which)) = 0;
      }
      break;
    case opir::run_time_high:
      run_time_ = std::chrono::seconds{std::int64_t{word} << 16U};
      break;
    case opir::run_time_low:
      run_time_ = std::chrono::seconds{std::int64_t{content(opir::run_time_high)} << 16U | word};
      break;
    default:
      content(address) = word;
  }
  return opir::accepted;
}

std::uint8_t ultima_opir5_device::write_mode(std::uint16_t word) {
  using enum ultima_opir5::operating_mode;
  const ultima_opir5::operating_mode wanted{word};
  const bool leaves = (wanted == zero || wanted == align || wanted == gas_check) && mode() == run;
  const bool returns = wanted == run && mode() != start_up &&
                       (mode() == run || static_cast<std::int16_t>(content(opir::lel_level)) < 5);
  if (!leaves && !returns) return opir::bad_value;
  if (wanted == gas_check) log_event(log::maintenance);
  enter(wanted, *now_);
  return opir::accepted;
}

std::uint8_t ultima_opir5_device::write_relay(std::uint16_t address, std::uint16_t word) {
  const bool alarm = address == opir::lel_alarm;
  if (relays_[0] || (!alarm && (relays_[1] || relays_[2]))) return opir::bad_value;
  std::pair limits{40, 90};
  if (alarm) limits = {content(opir::lel_warning) & 0xFF, 60};
  if (address == opir::lel_warning) limits = {10, content(opir::lel_alarm) & 0xFF};
  const int level = word & 0xFF;
  if (level < limits.first || level > limits.second) return opir::bad_value;
  content(address) = word & 0x03FFU;
  return opir::accepted;
}

std::uint8_t ultima_opir5_device::write_clock(std::uint16_t address, std::uint16_t word) {
  using namespace std::chrono;
  const int high = word >> 8;
  const int low = word & 0xFF;
  if (address == opir::year_month) {
    if (high < 1 || high > 99 || low < 1 || low > 12) return opir::bad_value;
    new_date_[0] = word;
  } else if (address == opir::day_hour) {
    if (high < 1 || high > 31 || low > 23) return opir::bad_value;
    new_date_[1] = word;
  } else {
    const date day = year{2000 + (new_date_[0] >> 8)} / (new_date_[0] & 0xFF) / (new_date_[1] >> 8);
    if (high > 59 || low > 59 || !day.ok()) return opir::bad_value;
    clock_ =
        sys_days{day} - opir::epoch + hours{new_date_[1] & 0xFF} + minutes{high} + seconds{low};
    content(opir::clock_unset) = 0;
  }
  return opir::accepted;
}

}  // namespace hart::sim

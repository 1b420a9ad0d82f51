#pragma once

#include <hart/commands/response_codes.hpp>
#include <hart/sim/generic_device.hpp>

#include <map>

namespace hart::sim::detail {

struct command_handler {
  std::function<bytes(byte_view)> run;
  hart::effect effect;
  sim::guard guard;
  std::size_t known_bytes;
};

/// What a device remembers for each of the two masters.
struct master_flags {
  bool cold_start = true;
  bool configuration_changed = false;
  bytes acknowledged_status;
};

/// What lies between the applied process and the reported value.
struct signal_path {
  std::optional<float> damped;
  float zero = 0;
  std::optional<simulate_variable> simulated;
};

/// A variable as commands 9 and 33 report it.
struct sample {
  hart::classification classification{};
  hart::unit unit = unit::not_used;
  float value = no_value;
  variable_status status{variable_quality::bad, variable_limit::constant};
};

struct burst_message {
  burst_control control = burst_control::off;
  std::uint8_t command = 1;
  list<std::uint8_t, 8> variables{0};
  burst_schedule schedule{.period = std::chrono::seconds{1},
                          .longest_period = std::chrono::seconds{60}};
  std::optional<time_point> last_sent;
  float last_value = no_value;
  bytes last_data;
};

/// What became of a request.
struct handled {
  std::optional<reply> answer;        ///< Without the device status yet; empty for silence.
  std::optional<effect> carried_out;  ///< Empty if the handler did not run to its end.
};

/// All that a generic device holds, with the rules that several commands share.
struct device_state {
  device_state(generic_device& owner, generic_options options)
      : device{owner}, settings{std::move(options)} {}

  // generic_device.cpp: running a command.
  handled handle(const received_request& request);
  void check_guard(guard level) const;

  // status.cpp: what the device says of itself.
  [[nodiscard]] identity identify() const;
  [[nodiscard]] flags<extended_status> extended_flags() const;
  [[nodiscard]] std::uint8_t status_for(bool primary_master);
  [[nodiscard]] master_flags& flags_of(bool primary_master) {
    return masters[primary_master ? 0 : 1];
  }

  // measurement.cpp: from the applied process to the loop current.
  [[nodiscard]] bool has_variable(std::uint8_t variable) const;
  [[nodiscard]] process_variable& primary();
  [[nodiscard]] const process_variable& primary() const;
  [[nodiscard]] sample measure(std::uint8_t variable) const;
  [[nodiscard]] list<quantity, 4> dynamic_variables() const;
  [[nodiscard]] unit range_unit() const;
  [[nodiscard]] float in_range_unit(float primary_value) const;
  [[nodiscard]] float percent_of_range() const;
  [[nodiscard]] bool saturated() const;
  [[nodiscard]] bool parked() const;
  [[nodiscard]] bool out_of_limits(std::uint8_t variable) const;
  void apply_damping(duration elapsed);
  void change_unit(std::uint8_t variable, unit wanted, std::uint8_t code_if_unfit);
  void zero(std::uint8_t variable);
  float_seconds change_damping(std::uint8_t variable, float_seconds wanted);

  // The protected members of the device, for the free functions that handlers call.
  [[noreturn]] static void refuse(std::uint8_t code) { generic_device::refuse(code); }
  void warn(std::uint8_t code) { reply_code = code; }

  generic_device& device;
  generic_options settings;
  std::map<std::uint16_t, command_handler> handlers;
  std::deque<request> carried_out;

  // The exchange in hand.
  std::optional<time_point> now;
  bool from_primary = true;
  std::uint8_t reply_code = 0;
  bool reset_pending = false;

  std::array<master_flags, 2> masters;
  std::uint16_t change_counter = 0;
  bytes additional_status;
  bool failed = false;

  std::map<std::uint8_t, signal_path> paths;
  std::optional<float> fixed_current;

  lock_mode lock = lock_mode::unlock;
  bool locked_by_primary = false;
  bool findable = false;
  time_point squawk_until = time_point::min();
  time_point silent_until = time_point::min();

  ticks clock{};  ///< Since 1900-01-01, at `clock_moment`.
  std::optional<time_point> clock_moment;
  std::optional<date_time> clock_last_set;

  read_link_statistics::reply statistics;
  std::vector<burst_message> bursts;
};

}  // namespace hart::sim::detail

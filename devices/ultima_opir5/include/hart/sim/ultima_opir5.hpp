#pragma once

#include <hart/devices/ultima_opir5/codes.hpp>
#include <hart/sim/modbus_instrument.hpp>

#include <deque>
#include <map>

namespace hart::sim {

/// A simulated Ultima OPIR-5 for methane. A zero takes 10 s, an alignment 20 s before its zero,
/// and starting up 30 s. Time passes, and what is set here takes effect, at each request and each
/// call of `advance`.
class ultima_opir5_device : public modbus_instrument {
 public:
  /// The five event logs, in the order of their registers.
  enum class log : std::uint8_t { warning, alarm, fault, maintenance, calibration };

  /// `wired` is the channel on the bus, and has `address`. The other has its factory address.
  explicit ultima_opir5_device(modbus::unit_address address = {},
                               ultima_opir5::serial_channel wired = {});

  [[nodiscard]] modbus::unit_address unit() const override;
  [[nodiscard]] serial_settings line() const override;
  std::optional<reply> answer(const modbus::frame_view& request, time_point now) override;
  void on_damaged_frame() override;

  /// Brings it up to `now` without a request. Call it before a change, and again to see the effect.
  void advance(time_point now);

  /// The gas in the path, in percent of each scale. A zero that ends meanwhile takes it away.
  void set_gas(int lel, int ppm) { gas_ = {lel, ppm}; }

  /// A blocked beam counts as a fault once its delay has passed; the others at once.
  void set_faults(flags<ultima_opir5::fault> faults) { faults_ = faults; }

  /// Blocks the beam or clears it, and leaves the other faults. A blind detector reads 0.
  void block_beam(bool blocked = true) { faults_.set(ultima_opir5::fault::beam_block, blocked); }

  /// Restarts it, which ends its mode, releases its relays and unsets its clock. The zero stays.
  void power_cycle();

  /// Whether a read of several registers draws exception 03.
  void refuse_block_reads(bool refuse = true) { refuses_blocks_ = refuse; }

  /// From now on someone holds test gas in the path, from 2 s to 12 s into each gas check. It adds
  /// to that of `set_gas`.
  void attend_with_gas() { attended_ = true; }

  /// Adds an entry from `age` ago. `code` is for the fault and calibration logs.
  void log_event(log which, std::uint16_t code = 0, std::chrono::seconds age = {});

  /// A register, without the checks and side effects of a request. One that follows from the gas,
  /// the faults or the time is overwritten at the next request.
  /// Errors: throws `std::out_of_range` if there is none at `address`.
  std::uint16_t& content(std::uint16_t address) { return registers_.at(address); }

  /// As of the last request.
  [[nodiscard]] ultima_opir5::operating_mode mode() const;

  /// Whether the LEL·m alarm, LEL·m warning and ppm·m warning relays are tripped or latched.
  [[nodiscard]] std::array<bool, 3> relays() const { return relays_; }

  /// Whether a relay tells the plant of gas. Outside run mode, only one that has latched does.
  [[nodiscard]] bool signals_alarm() const { return relays_[0] || relays_[1] || relays_[2]; }

  /// Whether the plant is told of a fault: one is past its delay, or the currents are at 0 mA.
  [[nodiscard]] bool signals_fault() const;

  /// What the last zero took away, in percent of the LEL·m and of the ppm·m scale.
  [[nodiscard]] std::pair<int, int> zeroed_away() const { return {zero_.lel, zero_.ppm}; }

 private:
  struct levels {
    int lel = 0;
    int ppm = 0;
  };

  void advance_mode();
  void measure();
  void report_faults();
  void drive_relays();
  void show_time_and_logs();
  void enter(ultima_opir5::operating_mode next, time_point when);
  void count_error(std::uint16_t first_channel, std::uint16_t second_channel);
  void clear_errors(bool second_channel);
  std::uint8_t read(std::uint16_t first, std::uint16_t count, bytes& data);
  std::uint8_t write(std::uint16_t address, std::uint16_t word);
  std::uint8_t write_mode(std::uint16_t word);
  std::uint8_t write_relay(std::uint16_t address, std::uint16_t word);
  std::uint8_t write_clock(std::uint16_t address, std::uint16_t word);
  [[nodiscard]] levels in_path() const;
  [[nodiscard]] bool past_level(std::size_t relay) const;

  std::map<std::uint16_t, std::uint16_t> registers_;
  std::array<std::deque<std::array<std::uint16_t, 6>>, 5> logs_;
  bool second_channel_;
  bool refuses_blocks_ = false;
  bool attended_ = false;
  levels gas_;
  levels zero_;
  flags<ultima_opir5::fault> faults_;
  std::array<bool, 3> relays_{};
  std::optional<time_point> now_;
  time_point mode_since_{};
  time_point beam_last_clear_{};
  duration run_time_ = std::chrono::hours{2000};
  duration clock_;                           ///< Since the start of 2000.
  std::array<std::uint16_t, 2> new_date_{};  ///< Held until the minutes and seconds are written.
};

}  // namespace hart::sim

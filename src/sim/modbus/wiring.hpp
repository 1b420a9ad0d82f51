#pragma once

#include <hart/sim/bus.hpp>

#include <list>
#include <map>

namespace hart::sim {

/// The instruments of a bus, its faults and its timing.
class modbus_bus::wiring {
 public:
  struct planned_fault {
    fault plan;
    std::function<bool(const modbus::frame_view&)> when;
  };

  wiring(scheduler& used, bool timed);

  /// The master starts to send a frame. With no settings, every instrument understands it.
  /// Gives the moment at which it ends.
  time_point transmit(bytes frame, std::optional<serial_settings> settings);

  scheduler& clock;
  std::vector<std::unique_ptr<modbus_instrument>> instruments;
  std::list<planned_fault> faults;
  std::function<void(const modbus::frame_view&)> on_request;
  /// What the master hears; the flag marks one character with a parity error.
  std::function<void(byte_view, bool bad_character)> deliver = [](byte_view, bool) {};

 private:
  using strikes = std::map<fault_kind, duration>;

  void at(time_point moment, std::function<void()> work);
  void run_next();
  [[nodiscard]] duration time_of(const serial_settings& settings, std::size_t characters) const;
  strikes faults_for(const modbus::frame_view& request);
  void hear(const bytes& frame, const std::optional<serial_settings>& settings);
  void respond(modbus_instrument& device, const modbus::frame_view& request, const strikes& struck);
  void send_reply(bytes frame, const serial_settings& line, const strikes& struck);

  bool timed_;
  std::multimap<time_point, std::function<void()>> due_;
  std::unique_ptr<timer> timer_;
  time_point line_free_{};
};

}  // namespace hart::sim

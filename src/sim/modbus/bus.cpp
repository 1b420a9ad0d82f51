#include <hart/transport/pseudo_terminal.hpp>

#include "sim/modbus/wiring.hpp"

namespace hart::sim {

class modbus_bus::port final : public byte_stream {
 public:
  port(std::shared_ptr<wiring> bus, const serial_settings& settings)
      : bus_{std::move(bus)},
        settings_{settings},
        sent_{bus_->clock.make_timer([this] { events_->on_sent(); })} {}
  ~port() override { close(); }

  void open(listener& events) override {
    events_ = &events;
    bus_->deliver = [&events](byte_view heard, bool bad_character) {
      if (bad_character) {
        events.on_bad_character();
      } else {
        events.on_bytes(heard);
      }
    };
  }

  void write(byte_view frame) override {
    sent_->expire_at(bus_->transmit({frame.begin(), frame.end()}, settings_));
  }

  [[nodiscard]] bool is_configurable() const noexcept override { return true; }
  void reconfigure(const serial_settings& wanted) override { settings_ = wanted; }

  void close() noexcept override {
    sent_->cancel();
    if (std::exchange(events_, nullptr) != nullptr) bus_->deliver = [](byte_view, bool) {};
  }

 private:
  std::shared_ptr<wiring> bus_;
  serial_settings settings_;
  std::unique_ptr<timer> sent_;
  listener* events_ = nullptr;
};

// A request ends when its CRC holds, or else with silence.
class modbus_bus::terminal final : private byte_stream::listener {
 public:
  explicit terminal(std::shared_ptr<wiring> bus)
      : bus_{std::move(bus)},
        line_{make_pseudo_terminal(bus_->clock)},
        silence_{bus_->clock.make_timer([this] { pass_on(); })} {
    line_->open(*this);
    bus_->deliver = [this](byte_view heard, bool /*bad_character*/) { line_->write(heard); };
  }
  virtual ~terminal() {
    bus_->deliver = [](byte_view, bool) {};
  }

  [[nodiscard]] const std::string& path() const { return line_->path(); }

 private:
  void on_bytes(byte_view received) override {
    if (heard_.size() <= modbus::longest_frame)
      heard_.insert(heard_.end(), received.begin(), received.end());
    silence_->expire_at(bus_->clock.now() + std::chrono::milliseconds{20});
    if (modbus::parse_frame(heard_)) pass_on();
  }
  void on_bad_character() override {}
  void on_sent() override {}
  void on_lost(const error& cause) override { throw error{cause}; }

  void pass_on() {
    silence_->cancel();
    bus_->transmit(std::exchange(heard_, {}), std::nullopt);
  }

  std::shared_ptr<wiring> bus_;
  std::unique_ptr<pseudo_terminal> line_;
  std::unique_ptr<timer> silence_;
  bytes heard_;
};

modbus_bus::modbus_bus(scheduler& clock, bool timed)
    : wiring_{std::make_shared<wiring>(clock, timed)} {}

modbus_instrument& modbus_bus::add(std::unique_ptr<modbus_instrument> device) {
  return *wiring_->instruments.emplace_back(std::move(device));
}

std::unique_ptr<byte_stream> modbus_bus::make_port(const serial_settings& settings) {
  return std::make_unique<port>(wiring_, settings);
}

std::string modbus_bus::serve_on_pseudo_terminal() {
  if (!terminal_) terminal_ = std::make_shared<terminal>(wiring_);
  return "modbus-rtu:" + terminal_->path();
}

void modbus_bus::inject(fault planned, std::function<bool(const modbus::frame_view&)> when) {
  if (planned.when)
    throw error{errc::invalid_value, "on a Modbus bus, pass `when` beside the fault"};
  wiring_->faults.push_back({std::move(planned), std::move(when)});
}

void modbus_bus::watch(std::function<void(const modbus::frame_view&)> hook) {
  wiring_->on_request = std::move(hook);
}

}  // namespace hart::sim

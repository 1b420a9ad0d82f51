#include <hart/sim/modbus_bus.hpp>

#include "campaign/faulty_port.hpp"
#include "campaign/simulated_faults.hpp"
#include "campaign/stage.hpp"
#include "links/modbus/buses.hpp"

namespace hart::campaign {
namespace {

using namespace std::chrono_literals;

constexpr std::array<simulated_fault, 6> bus_faults{{
    {"late reply", sim::fault_kind::late_reply, 500ms},
    {"late reply", sim::fault_kind::late_reply, 1010ms},
    {"late reply", sim::fault_kind::late_reply, 1800ms},
    {"split delivery", sim::fault_kind::split_reply, 20ms},
    {"split delivery", sim::fault_kind::split_reply, 80ms},
    {"delayed response", sim::fault_kind::delayed_response},
}};

constexpr std::uint8_t registers_read = 3;

bytes register_data(weather& sky) {
  bytes data = sky.noise(1 + 2 * registers_read);
  data[0] = 2 * registers_read;
  return data;
}

// A request's first register is its index in the ledger.
class noting_unit final : public sim::modbus_instrument {
 public:
  noting_unit(unsigned number, const serial_settings& line, weather& sky, ledger& record)
      : number_{number}, line_{line}, sky_{sky}, record_{record}, power_{sky} {}

  [[nodiscard]] modbus::unit_address unit() const override { return {number_ + 1}; }
  [[nodiscard]] serial_settings line() const override { return line_; }

  std::optional<reply> answer(const modbus::frame_view& request, time_point now) override {
    if (power_.fails(now)) return std::nullopt;
    const byte_view asked = request.data.first(4);
    bytes data = record_.carried_out(
        asked[0] * 256U + asked[1], number_,
        request.function <= 4 ? register_data(sky_) : bytes{asked.begin(), asked.end()});
    if (power_.fails(now)) return std::nullopt;
    return reply{request.function, 0, 0, std::move(data)};
  }

 private:
  unsigned number_;
  serial_settings line_;
  weather& sky_;
  ledger& record_;
  power_supply power_;
};

// Adds traffic to what the bus delivers. Modbus has no room for a second master or a device that
// speaks unasked, so here they are faults.
class crowded_bus final : public byte_stream, private byte_stream::listener {
 public:
  crowded_bus(scheduler& clock, weather& sky, std::unique_ptr<byte_stream> bus, bool echoes)
      : clock_{clock},
        sky_{sky},
        bus_{std::move(bus)},
        echoes_{echoes},
        due_{clock.make_timer([this] { events_->on_bytes(planned_); })} {}

  void open(byte_stream::listener& events) override {
    events_ = &events;
    bus_->open(*this);
  }

  void write(byte_view frame) override {
    const modbus::unit_address asked{frame[0]};
    const std::uint8_t function = frame[1];
    const modbus::unit_address other{devices + 1};
    if (sky_.strikes("junk")) {
      plan(sky_.noise(1 + sky_.below(12)), sky_.up_to(60ms));
    } else if (sky_.strikes("foreign frame")) {
      plan(modbus::encode_frame(other, function, register_data(sky_)), sky_.up_to(60ms));
    } else if (sky_.strikes("burst")) {
      plan(modbus::encode_frame(asked, 23, register_data(sky_)), sky_.up_to(60ms));
    } else if (sky_.strikes("second master's frame")) {
      plan(modbus::encode_frame(other, 3, bytes{0, 0, 0, registers_read}), sky_.up_to(60ms));
    }
    if (echoes_) echo_due_.assign(frame.begin(), frame.end());
    bus_->write(frame);
  }

  void close() noexcept override {
    due_->cancel();
    bus_->close();
  }

 private:
  void plan(bytes content, duration pause) {
    planned_ = std::move(content);
    due_->expire_at(clock_.now() + pause);
  }

  // A copy follows within the pause that must precede the next request. An echo is never doubled:
  // that of function 06 would be, byte for byte, its reply.
  void on_bytes(byte_view received) override {
    const bool is_echo = std::ranges::equal(received, echo_due_);
    if (is_echo) echo_due_.clear();
    if (!is_echo && modbus::parse_frame(received) && sky_.strikes("doubled frame")) {
      plan({received.begin(), received.end()}, {});
    }
    events_->on_bytes(received);
  }
  void on_bad_character() override { events_->on_bad_character(); }
  void on_sent() override { events_->on_sent(); }
  void on_lost(const error& cause) override { events_->on_lost(cause); }

  scheduler& clock_;
  weather& sky_;
  std::unique_ptr<byte_stream> bus_;
  bool echoes_;
  bytes echo_due_;
  std::unique_ptr<timer> due_;
  byte_stream::listener* events_ = nullptr;
  bytes planned_;
};

class modbus_stage final : public stage {
 public:
  modbus_stage(scheduler& clock, weather& sky, ledger& record, trace_hook trace)
      : clock_{clock},
        sky_{sky},
        record_{record},
        echoes_{sky.below(3) == 0},
        bus_{clock},
        master_{modbus::detail::make_engine(
            detail::borrowed(clock),
            fmt::format("wire:bus?echo={}&baud={}&format={}", echoes_,
                        sky.below(2) == 0 ? 9600 : 38400, sky.below(2) == 0 ? "8N1" : "8E1"),
            options(std::move(trace)))} {
    for (const simulated_fault& fault : common_faults) inject(fault);
    for (const simulated_fault& fault : bus_faults) inject(fault);
    if (echoes_) bus_.inject({sim::fault_kind::echo, sim::fault::always});
  }

  task<reply> send(std::uint16_t index) override {
    const entry& asked = record_.entries[index];
    return master_->transact({{asked.device + 1}, request_for(index, asked.effect)});
  }

  void close() override {
    sky_.struck["echo"] += master_->counters().echoes;
    master_->close();
  }

 private:
  request request_for(std::uint16_t index, effect kind) {
    const bool first_form = sky_.below(2) == 0;
    if (kind == effect::read) {
      return first_form ? modbus::read_holding_registers(index, registers_read)
                        : modbus::read_input_registers(index, registers_read);
    }
    return first_form ? modbus::write_register(index, 1, kind)
                      : modbus::write_registers(index, modbus::registers{1, 2}, kind);
  }

  modbus::master_options options(trace_hook trace) {
    modbus::master_options made{.trace = std::move(trace)};
    made.schemes["wire"] = [this](scheduler& clock, link_string&, const serial_settings& line) {
      for (unsigned device = 0; device < devices; ++device) {
        bus_.add<noting_unit>(device, line, sky_, record_);
      }
      return std::make_unique<faulty_port>(
          clock, sky_, std::make_unique<crowded_bus>(clock, sky_, bus_.make_port(line), echoes_),
          line.parity != parity::none);
    };
    return made;
  }

  // The bus would add one delay to another, and so pass twice the time-out, which is the limit.
  bool strikes(const simulated_fault& fault) {
    if (fault.kind != sim::fault_kind::late_reply) return sky_.strikes(fault.name);
    if (clock_.now() < late_until_ || !sky_.strikes(fault.name)) return false;
    late_until_ = clock_.now() + fault.span + 200ms;
    return true;
  }

  void inject(const simulated_fault& fault) {
    bus_.inject({fault.kind, sim::fault::always, 0, fault.span},
                [this, &fault](const modbus::frame_view&) { return strikes(fault); });
  }

  scheduler& clock_;
  time_point late_until_{};
  weather& sky_;
  ledger& record_;
  bool echoes_;
  sim::modbus_bus bus_;
  std::shared_ptr<modbus::detail::engine> master_;
};

}  // namespace

protocol_under_test modbus_bus() {
  return {[](scheduler& clock, weather& sky, ledger& record,
             trace_hook trace) -> std::unique_ptr<stage> {
            return std::make_unique<modbus_stage>(clock, sky, record, std::move(trace));
          },
          [](std::uint8_t code) {
            return code != static_cast<std::uint8_t>(modbus::exception_code::acknowledge);
          }};
}

}  // namespace hart::campaign

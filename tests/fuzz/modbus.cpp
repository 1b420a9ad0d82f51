#include <hart/devices.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/sim/modbus_bus.hpp>
#include <hart/sim/ultima_opir5.hpp>

#include "fuzz/reports.hpp"
#include "fuzz/scripted_line.hpp"

namespace hart::fuzz {
namespace {

class tampered_unit final : public sim::modbus_instrument {
 public:
  explicit tampered_unit(choices& given) : given_{given} {}

  [[nodiscard]] modbus::unit_address unit() const override { return real_.unit(); }
  [[nodiscard]] serial_settings line() const override { return real_.line(); }
  std::optional<reply> answer(const modbus::frame_view& request, time_point now) override {
    auto answered = real_.answer(request, now);
    if (answered) tamper(*answered, given_);
    return answered;
  }

 private:
  sim::ultima_opir5_device real_;
  choices& given_;
};

void report_on_tampered_unit(choices& given) {
  virtual_clock clock;
  const std::uint8_t report = given.byte();
  sim::modbus_bus bus{clock, false};
  bus.add<tampered_unit>(given);
  modbus::client master = sim::connect(clock, bus, {}, {.plugins = all_plugins()});
  make_report(master.identify(), report);
}

bytes sealed_pdu(byte_view written, byte_view content) {
  choices parts{content};
  const auto function = static_cast<std::uint8_t>(written[1] ^ parts.byte());
  return modbus::encode_frame({1}, function, parts.take(250));
}

void transact_over(choices& script, std::string_view link) {
  virtual_clock clock;
  modbus::master_options options;
  options.schemes["script"] = [&script](scheduler& loop, link_string&, const serial_settings&) {
    return std::make_unique<scripted_line>(loop, script, sealed_pdu);
  };
  modbus::client master{clock, link, options};
  for (int turn = 0; turn < 4 && !script.empty(); ++turn) {
    const request sent{script.byte(), copy_of(script.take(4)),
                       script.one_of(std::array{effect::read, effect::write, effect::action})};
    const result<reply> outcome = master.try_transact({1}, sent);
    if (!outcome || outcome->response_code != 0) continue;
    require(outcome->command == sent.command, "a reply is to the function that was asked for");
    if (sent.command != 3 || sent.data.size() != 4) continue;
    require(modbus::registers_in(*outcome).size() == (sent.data[2] * 256U + sent.data[3]),
            "a read gives as many registers as were asked for");
  }
}

void fuzz_modbus(byte_view input) {
  choices given{input};
  const unsigned use = given.byte() % 3U;
  if (use == 0) {
    report_on_tampered_unit(given);
  } else {
    transact_over(given, use == 1 ? "script:bus" : "script:bus?echo=true");
  }
}

std::vector<bytes> modbus_seeds() {
  std::vector<bytes> seeds{from_hex("01 03 0004 0001 00 81") + piece_of("00 02 157C"),
                           from_hex("02 06 0001 0002 02 20 81") + piece_of("00 0001 0002")};
  for (const std::uint8_t report : bytes{0, 1, 2, 3, 4})
    seeds.push_back(bytes{0, report} + bytes(16));
  return seeds;
}

}  // namespace

target modbus_target() { return {"modbus", fuzz_modbus, modbus_seeds}; }

}  // namespace hart::fuzz

#include <hart/devices.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/sim/links.hpp>

#include "fuzz/reports.hpp"
#include "model/fields/typed_text.hpp"
#include "sim/direct_channel.hpp"

namespace hart::fuzz {
namespace {

constexpr std::array simulated{"generic", "observer-i+alarm", "xgardiq+alarm", "fl4000h+fault",
                               "excalibur-7000"};

class tampered_instrument final : public sim::instrument {
 public:
  explicit tampered_instrument(choices& given)
      : real_{sim::make_instrument(given.one_of(simulated))}, given_{given} {}

  [[nodiscard]] polling_address poll_address() const override { return real_->poll_address(); }
  void set_poll_address(polling_address address) override { real_->set_poll_address(address); }
  [[nodiscard]] unique_id long_address() const override { return real_->long_address(); }
  [[nodiscard]] unsigned reply_preambles() const override { return 5; }
  [[nodiscard]] bool bursting() const override { return false; }
  std::optional<reply> next_burst(bool /*primary*/, time_point /*now*/) override { return {}; }
  std::optional<reply> answer(const sim::received_request& request, time_point now) override {
    auto answered = real_->answer(request, now);
    if (answered) tamper(*answered, given_);
    return answered;
  }

 private:
  std::unique_ptr<sim::instrument> real_;
  choices& given_;
};

void report_on_tampered_device(choices& given) {
  virtual_clock clock;
  const std::uint8_t report = given.byte();
  master_options options{.plugins = all_plugins()};
  options.internal_schemes["tampered"] = [&given](scheduler& loop, link_string&) {
    sim::detail::instruments devices;
    devices.push_back(std::make_unique<tampered_instrument>(given));
    return sim::detail::make_direct_channel(loop, std::move(devices), master_role::primary);
  };
  client master{clock, "tampered:device", options};
  make_report(master.identify(polling_address{0}), report);
}

void check_shown(const decoded_fields& decoded) {
  require(is_plain(to_string(decoded.fields) + to_json(decoded.fields)), "fields are shown safely");
}

void fuzz_commands(byte_view input) {
  choices given{input};
  const unsigned use = given.byte() % 4U;
  if (use == 0) {
    report_on_tampered_device(given);
    return;
  }
  const registry plugins = all_plugins();
  const any_command& command = given.one_of(given.one_of(plugins.all())->commands);
  const unsigned revision = given.one_of(std::array{0U, 5U, 6U, 7U});
  const byte_view data = given.take(255);
  if (use == 1) {
    check_shown(command.decode_reply(data, revision));
  } else if (use == 2) {
    require(command.effect_of(data, revision) <= command.info.effect, "`info` has the worst case");
    check_shown(command.decode_request(data, revision));
  } else {
    arguments typed{{std::string{}}, [](std::string_view) { return password{"1234"}; }};
    for (const char each : as_text(data)) {
      if (each == '\n') {
        typed.words.emplace_back();
      } else {
        typed.words.back() += each;
      }
    }
    std::ignore = command.parse(typed, revision);
  }
}

std::vector<bytes> command_seeds() {
  std::vector<bytes> seeds{from_hex("01 00 01 03 39 41C80000")};
  for (std::size_t device = 0; device < simulated.size(); ++device) {
    for (const std::uint8_t report : bytes{0, 1, 2, 4}) {
      seeds.push_back(bytes{0, report, static_cast<std::uint8_t>(device)} + bytes(16));
    }
  }
  seeds.push_back(bytes{0, 3, 1} + bytes(16));
  seeds.push_back(bytes{0, 3, 3} + bytes(16));
  seeds.push_back(from_hex("03 00 04 03") + as_bytes("3\ntrue"));
  return seeds;
}

}  // namespace

target commands_target() { return {"commands", fuzz_commands, command_seeds}; }

}  // namespace hart::fuzz

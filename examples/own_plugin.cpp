// A plugin and a simulator for a made-up pH probe, from public headers alone.
#include <hart/commands/generic.hpp>
#include <hart/model/guard.hpp>
#include <hart/model/setting.hpp>
#include <hart/model/virtual_clock.hpp>
#include <hart/sim/generic_device.hpp>
#include <hart/sim/links.hpp>

namespace acme {

using namespace std::chrono_literals;

constexpr hart::device_model model{"acme-ph", 0xFD42};

enum class jet : std::uint8_t { off, on };
BOOST_DESCRIBE_ENUM(jet, off, on)

constexpr std::array jet_responses{hart::response_text{9, "there is no water pressure"}};

struct write_jet {
  static constexpr hart::command_info info{
      128, "write_jet", hart::effect::write, "Switches the cleaning jet", jet_responses, &model};
  jet state = jet::off;

  void describe(hart::fields& field) { field("state", state); }
  using reply = write_jet;
};

struct read_fouling {
  static constexpr hart::command_info info{
      129, "read_fouling", hart::effect::read, "Reads how dirty the glass is", {}, &model};
  struct reply {
    float fouling = 0;

    void describe(hart::fields& field) { field("fouling", fouling, {.step = 0.1, .unit = "%"}); }
  };
};

hart::task<read_fouling::reply> spray(hart::guard& watch) {
  hart::session& probe = watch.device();
  auto spraying = watch.take({.title = "the jet",
                              .switch_on = [&probe] { return send(probe, write_jet{jet::on}); },
                              .switch_off = [&probe] { return send(probe, write_jet{jet::off}); }});
  co_await spraying;
  co_await hart::sleep_for(probe.clock(), 30s);
  co_await watch.release("the jet");
  const auto glass = co_await probe.execute(read_fouling{});
  co_return read_fouling::reply{glass.fouling};
}

struct clean {
  static constexpr hart::procedure_info info{"clean", "Sprays the glass", 2min, &model};
  using outcome = read_fouling::reply;

  static hart::task<outcome> run(hart::session& probe, hart::attendant& staff) {
    return hart::under_guard(probe, staff, info, spray);
  }
};

hart::task<hart::status_report> status(hart::session& probe) {
  static const auto standard_status = hart::generic_plugin().status;
  hart::status_report report = co_await standard_status(probe);
  const auto glass = co_await probe.execute(read_fouling{});
  if (glass.fouling > 50) {
    report.conditions.push_back(
        {"fouled", hart::health::maintenance_required, "The glass is dirty.", "Run `clean`."});
  }
  co_return report;
}

hart::plugin make_plugin() {
  hart::plugin made = hart::generic_plugin();
  made.model = model;
  made.title = "Acme pH probe";
  made.add(hart::command_list<write_jet, read_fouling>());
  made.status = status;
  made.procedures.push_back(hart::any_procedure::of<clean>());
  return made;
}

class simulated_probe : public hart::sim::generic_device {
 public:
  simulated_probe() : generic_device{{.device_type = model.type}} {
    on<read_fouling>([this] { return read_fouling::reply{fouling_}; });
    on<write_jet>([this](const write_jet& asked) {
      if (asked.state == jet::on) fouling_ = 2.5;
      return asked;
    });
  }

 private:
  float fouling_ = 80;
};

}  // namespace acme

int main() try {
  hart::virtual_clock clock;
  hart::sim::loop wire{clock};
  wire.add<acme::simulated_probe>();

  hart::master_options options;
  options.plugins.add(acme::make_plugin());
  hart::client loop = hart::sim::connect(clock, wire, "", options);
  const hart::device probe = loop.identify(hart::polling_address{0});

  hart::attendant nobody;
  fmt::print("{}: {}\n", probe.plugin().title, probe.status().category());
  fmt::print("{}\n", probe.perform(acme::clean{}, nobody));
  fmt::print("{}: {}\n", probe.plugin().title, probe.status().category());
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}

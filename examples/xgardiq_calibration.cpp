// Calibrates an XgardIQ unattended: apply the gas when told to, and remove it when told to.
//
//     xgardiq_calibration [LINK [LEVEL]]
#include <hart/connection.hpp>
#include <hart/devices/xgardiq.hpp>
#include <hart/transport/event_loop.hpp>

#include <csignal>
#include <cstdlib>

namespace {

struct narrator : hart::attendant {
  void report(const hart::progress& step) noexcept override {
    if (!step.transient) std::fprintf(stderr, "%s\n", step.message.c_str());
  }
  std::optional<hart::password> key() override {
    const char* given = std::getenv("HART_PASSWORD");
    return given == nullptr ? std::nullopt : std::optional{hart::password{given}};
  }
};

}  // namespace

int main(int argc, char** argv) try {
  const auto events = hart::make_event_loop();
  hart::connection loop{*events, argc > 1 ? argv[1] : "sim:xgardiq+technician"};

  // Neither Ctrl-C nor a closed pipe may end the program with the detector inhibited or unlocked.
  const auto signals = hart::watch_stop_signals(*events, [&loop](int) { loop.interrupt(); });
  std::signal(SIGPIPE, SIG_IGN);

  const auto detector = loop.device();
  const auto sensor = detector.execute(hart::xgardiq::read_sensor{});
  const float level = argc > 2 ? std::stof(argv[2]) : sensor.calibration_level;

  narrator staff;
  const auto done = detector.perform(hart::xgardiq::calibrate{level}, staff);
  fmt::print("{} read {:.1f} {}, and now reads {:.1f}\n", sensor.gas, done.before, done.unit,
             done.after);
} catch (const std::exception& failure) {
  return std::fprintf(stderr, "%s\n", failure.what()), 1;
}

#include <hart/sim/loop.hpp>

#include <boost/describe/enum_to_string.hpp>

namespace hart::sim {
namespace {

double seconds(duration span) { return std::chrono::duration<double>{span}.count(); }

}  // namespace

std::string to_string(fault_kind kind) { return boost::describe::enum_to_string(kind, "unknown"); }

std::string to_string(const fault& planned) {
  return fmt::format("kind={} times={} after={} span={:g}", planned.kind,
                     planned.times == fault::always ? "always" : std::to_string(planned.times),
                     planned.after, seconds(planned.span));
}

std::string to_string(const wire_frame& frame) {
  return fmt::format("{:.4f}-{:.4f} {}{}", seconds(frame.start.time_since_epoch()),
                     seconds(frame.end.time_since_epoch()), inspect_frame(frame.content),
                     frame.collided ? ", collided" : "");
}

std::string to_string(const polling_master& settings) {
  return fmt::format("{} master sending command {} to {}, pausing {:g} s", settings.role,
                     settings.request.command, in_words(settings.destination),
                     seconds(settings.pause));
}

}  // namespace hart::sim

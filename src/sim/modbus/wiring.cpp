#include "sim/modbus/wiring.hpp"

namespace hart::sim {
namespace {

// The pause of 3.5 characters, rounded up.
constexpr std::size_t turnaround_characters = 4;

// A receiver checks only the first stop bit.
bool understands(const serial_settings& own, const serial_settings& sent) {
  return own.baud == sent.baud && own.parity == sent.parity;
}

}  // namespace

modbus_bus::wiring::wiring(scheduler& used, bool timed)
    : clock{used}, timed_{timed}, timer_{used.make_timer([this] { run_next(); })} {}

void modbus_bus::wiring::at(time_point moment, std::function<void()> work) {
  due_.emplace(moment, std::move(work));
  timer_->expire_at(due_.begin()->first);
}

// The work comes last, since the master may destroy the bus when it hears something.
void modbus_bus::wiring::run_next() {
  const auto work = std::move(due_.extract(due_.begin()).mapped());
  if (!due_.empty()) timer_->expire_at(due_.begin()->first);
  work();
}

duration modbus_bus::wiring::time_of(const serial_settings& settings,
                                     std::size_t characters) const {
  return timed_ ? wire_time(settings, characters) : duration{};
}

time_point modbus_bus::wiring::transmit(bytes frame, std::optional<serial_settings> settings) {
  const serial_settings paced = settings || instruments.empty()
                                    ? settings.value_or(serial_settings{})
                                    : instruments.front()->line();
  const time_point end = clock.now() + time_of(paced, frame.size());
  at(end, [this, frame = std::move(frame), settings] { hear(frame, settings); });
  return end;
}

modbus_bus::wiring::strikes modbus_bus::wiring::faults_for(const modbus::frame_view& request) {
  strikes struck;
  for (auto& [plan, when] : faults) {
    if (when && !when(request)) continue;
    if (plan.after > 0) {
      --plan.after;
    } else if (plan.times > 0) {
      struck[plan.kind] = plan.span;
      if (plan.times != fault::always) --plan.times;
    }
  }
  faults.remove_if([](const planned_fault& each) { return each.plan.times == 0; });
  return struck;
}

void modbus_bus::wiring::hear(const bytes& frame, const std::optional<serial_settings>& settings) {
  using enum fault_kind;
  const auto request = modbus::parse_frame(frame);
  if (request && on_request) on_request(*request);
  const strikes struck = request ? faults_for(*request) : strikes{};
  if (struck.contains(echo)) at(clock.now(), [this, frame] { deliver(frame, false); });
  if (struck.contains(lost_request)) return;
  const bool damaged =
      !request || struck.contains(request_checksum) || struck.contains(request_parity);
  for (const auto& device : instruments) {
    if (damaged || (settings && !understands(device->line(), *settings))) {
      device->on_damaged_frame();
    } else if (request->unit == device->unit() || request->unit == modbus::broadcast_address) {
      respond(*device, *request, struck);
    }
  }
}

void modbus_bus::wiring::respond(modbus_instrument& device, const modbus::frame_view& request,
                                 const strikes& struck) {
  using enum modbus::exception_code;
  const auto exception = [&request](modbus::exception_code code) {
    return reply{request.function, static_cast<std::uint8_t>(code)};
  };
  const serial_settings line = device.line();
  std::optional<reply> answer = struck.contains(fault_kind::busy)
                                    ? exception(device_busy)
                                    : device.answer(request, clock.now());
  if (!answer || request.unit == modbus::broadcast_address ||
      struck.contains(fault_kind::lost_reply))
    return;
  if (answer->response_code == 0 && struck.contains(fault_kind::delayed_response)) {
    answer = exception(acknowledge);
  }
  send_reply(answer->response_code == 0
                 ? modbus::encode_frame(request.unit, request.function, answer->data)
                 : modbus::encode_frame(request.unit, request.function | 0x80U,
                                        {&answer->response_code, 1}),
             line, struck);
}

void modbus_bus::wiring::send_reply(bytes frame, const serial_settings& line,
                                    const strikes& struck) {
  using enum fault_kind;
  const auto span_of = [&struck](fault_kind kind) {
    return struck.contains(kind) ? struck.at(kind) : duration{};
  };
  const time_point start = std::max(line_free_, clock.now()) +
                           time_of(line, turnaround_characters) + span_of(late_reply);
  line_free_ = start + time_of(line, frame.size()) + span_of(split_reply);
  if (struck.contains(reply_checksum)) frame.back() ^= 0x10U;
  if (struck.contains(split_reply) || struck.contains(reply_parity)) {
    const auto middle = frame.begin() + std::ssize(frame) / 2;
    const time_point half_way = start + time_of(line, frame.size() / 2);
    at(half_way, [this, head = bytes{frame.begin(), middle}] { deliver(head, false); });
    if (struck.contains(reply_parity)) at(half_way, [this] { deliver({}, true); });
    frame.erase(frame.begin(), middle + (struck.contains(reply_parity) ? 1 : 0));
  }
  at(line_free_, [this, frame = std::move(frame)] { deliver(frame, false); });
}

}  // namespace hart::sim

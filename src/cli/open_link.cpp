#include "cli/open_link.hpp"

#include <hart/commands/universal.hpp>
#include <hart/devices.hpp>
#include <hart/plant/audit.hpp>
#include <hart/transport/event_loop.hpp>

#include "cli/prompts.hpp"
#include "cli/recording.hpp"
#include "cli/terminal.hpp"

namespace hart::cli {
namespace {

device_choice choice_of(const invocation& given) {
  const bool is_modbus = protocol_of(given) == protocol::modbus;
  const unsigned highest = is_modbus ? modbus::unit_address::highest : polling_address::highest;
  return {given.number("--address", 0, highest), given.text("--tag"), given.text("--uid"),
          given.text("--device").value_or("")};
}

// Before the link is opened, which may be slow or have effects of its own.
std::string checked_link(const invocation& given) {
  device_choice wanted = choice_of(given);
  // `raw` may broadcast to Modbus unit 0.
  if (wanted.address == 0U) wanted.address.reset();
  std::string link = link_of(given);
  connection::check_choice(link, wanted);
  return link;
}

void show_trace(const trace_event& event, time_point start) {
  report(fmt::format("{:9.3f} {:9} {}{}{}",
                     std::chrono::duration<double>{event.time - start}.count(), event.kind,
                     to_hex(event.frame, " "),
                     event.frame.empty() || event.remark.empty() ? "" : "  ", event.remark));
}

audit_hook audit_of(const invocation& given) {
  const auto path = given.text("--audit");
  if (!path) return {};
  return plant::audit_to_file(
      *path, [](const error& failure) { report("hartctl: " + printable(failure.what())); });
}

trace_hook trace_of(const invocation& given, time_point start, trace_hook observer) {
  const auto path = given.text("--record");
  if (path && protocol_of(given) != protocol::hart)
    throw error{errc::invalid_value, "--record works on a HART link, not on Modbus"};
  if (!given.trace && !path) return observer;
  return [shown = given.trace, start, recorder = path ? record_to(*path) : nullptr,
          observer = std::move(observer)](const trace_event& event) {
    if (shown) show_trace(event, start);
    if (recorder) recorder(event);
    if (observer) observer(event);
  };
}

// Empty if the device has none, or does not give it.
std::string tag_of(const device& target) {
  const auto named = target.try_execute(read_tag{});
  if (named.error().code() == errc::cancelled) named.value();
  std::string words = named ? to_string(*to_value(*named).find("tag")) : "";
  if (!words.empty() || target.identity().hart_revision < 6) return words;
  const auto long_named = target.try_execute(read_long_tag{});
  if (long_named.error().code() == errc::cancelled) long_named.value();
  return long_named ? to_string(*to_value(*long_named).find("long_tag")) : "";
}

std::string device_in_words(const invocation& given, const device& target) {
  const device_identity& found = target.identity();
  const plugin& bound = target.plugin();
  if (found.protocol == protocol::modbus) {
    return fmt::format("{} at unit {}", bound.title, unit_of(given));
  }
  // An unattended run whose traffic is kept sends only what was asked for.
  const bool may_ask = !given.yes || !(given.has("--audit") || given.has("--record"));
  const std::string tag_text =
      may_ask ? tag_of(target) : printable(given.text("--tag").value_or(""));
  return fmt::format("{}{}{} (unique id {})",
                     bound.model.type == 0 ? "the generic HART device" : bound.title,
                     tag_text.empty() ? "" : fmt::format(" '{}'", tag_text),
                     found.address ? fmt::format(" at address {}", *found.address) : "",
                     make_unique_id(found.device_type, found.device_id));
}

std::optional<error> fault_of(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const error& fault) {
    return fault;
  }
}

}  // namespace

const registry& plugins() {
  static const registry all = all_plugins();
  return all;
}

protocol protocol_of(const invocation& given) {
  const auto typed = given.text("--link");
  return typed ? connection::protocol_of(*typed) : protocol::hart;
}

modbus::unit_address unit_of(const invocation& given, unsigned lowest) {
  return {given.number("--address", lowest, modbus::unit_address::highest).value_or(1)};
}

const plugin& named_plugin(const invocation& given) {
  return *plugins().named(given.text("--device").value_or("generic"));
}

const plugin& chosen_plugin(const invocation& given) {
  if (!given.text("--link") || given.text("--device")) return named_plugin(given);
  return *plugins().named(open_link{given}.identify().plugin().model.name);
}

void check_with_any_plugin(const invocation& given,
                           const std::function<intent(const plugin&)>& prepare,
                           const std::function<void(const plugin&)>& find) {
  if (given.text("--device")) {
    const intent wanted = prepare(named_plugin(given));
    check_permitted(given, wanted.risk, wanted.name);
    return;
  }
  std::optional<error> unknown;
  std::optional<error> forbidden;
  std::vector<std::pair<std::string_view, error>> reasons;
  for (const auto& each : plugins().all()) {
    if (each->model.protocol != protocol_of(given)) continue;
    if (const auto fault = fault_of([&] { find(*each); })) {
      unknown = unknown.value_or(*fault);
      continue;
    }
    intent wanted;
    if (const auto fault = fault_of([&] { wanted = prepare(*each); })) {
      const auto is_same = [&](const auto& earlier) {
        return to_string(earlier.second) == to_string(*fault);
      };
      if (std::ranges::none_of(reasons, is_same)) reasons.emplace_back(each->model.name, *fault);
      continue;
    }
    forbidden = fault_of([&] { check_permitted(given, wanted.risk, wanted.name); });
    if (!forbidden) return;
  }
  // Some device takes the values, so what another says of them is beside the point.
  if (forbidden) throw error{*forbidden};
  if (reasons.size() == 1) throw error{reasons.front().second};
  if (!reasons.empty()) {
    std::string all = "no device takes that";
    for (const auto& [name, reason] : reasons) all += fmt::format(". For {}: {}", name, reason);
    throw error{reasons.front().second.code(), all};
  }
  throw error{errc::unknown_name, fmt::format("no device knows that name; {}", unknown.value())};
}

std::string link_of(const invocation& given) {
  if (const auto link = given.text("--link")) return *link;
  throw error{errc::invalid_link,
              "no link: give --link /dev/ttyUSB0 or set HART_LINK; sim:generic needs no hardware"};
}

connection_options options_of(const invocation& given, scheduler& loop, trace_hook observer) {
  return {.read_only = given.read_only,
          .trace = trace_of(given, loop.now(), std::move(observer)),
          .audit = audit_of(given)};
}

open_link::open_link(const invocation& given, trace_hook observer)
    : given_{given},
      text_{checked_link(given)},
      loop_{make_event_loop()},
      link_{*loop_, text_, options_of(given, *loop_, std::move(observer))},
      signals_{watch_stop_signals(*loop_, [this](int /*signal*/) { interrupt(); })} {}

void open_link::interrupt() {
  interrupted_ = true;
  link_.interrupt();
}

open_link::~open_link() {
  given_.name_device = nullptr;
  if (!given_.trace) return;
  const connection_counters counted = link_.counters();
  if (const auto* loop = std::get_if<link_counters>(&counted)) report(to_string(*loop));
  if (const auto* bus = std::get_if<modbus::link_counters>(&counted)) report(to_string(*bus));
}

device open_link::identify() {
  result<device> found = link_.try_device(choice_of(given_));
  // The last frame may have been finished in spite of an interrupt; nothing must follow it.
  if (interrupted_) throw error{errc::cancelled};
  if (found && found->identity().is_gateway)
    report("hartctl: this is a gateway: `scan` lists its devices, and --tag or --uid reaches one");
  given_.name_device = [this, target = found.value()] {
    std::string words = interrupted_ ? "" : device_in_words(given_, target);
    if (interrupted_) throw error{errc::cancelled};
    return words;
  };
  return std::move(found).value();
}

}  // namespace hart::cli

#include "cli/connection.hpp"

#include <hart/devices.hpp>
#include <hart/sim/links.hpp>
#include <hart/transport/event_loop.hpp>

#include "cli/terminal.hpp"

namespace hart::cli {
namespace {

unique_id parse_unique_id(const std::string& typed) {
  const bytes address = from_hex(typed);
  if (address.size() != 5) {
    throw error{errc::invalid_value,
                fmt::format("--uid cannot be {}: it has ten hex digits, as `scan` shows",
                            in_quotes(typed))};
  }
  // Pasted from a frame, it may still carry the master and burst bits.
  std::uint64_t bits = address[0] & 0x3FU;
  for (const std::uint8_t byte : byte_view{address}.subspan(1)) bits = bits << 8U | byte;
  return {bits};
}

// To be tried in turn: text that fits a tag may be a long tag all the same.
std::vector<device_selector> selectors_of(const invocation& given) {
  if (const auto id = given.text("--uid")) return {parse_unique_id(*id)};
  const auto name = given.text("--tag");
  if (!name)
    return {polling_address{given.number("--address", 0, polling_address::highest).value_or(0)}};
  if (name->empty()) throw error{errc::invalid_value, "--tag cannot be empty"};
  encode(identify_by_long_tag{*name});
  try {
    encode(identify_by_tag{*name});
  } catch (const error&) {
    return {long_tag{*name}};
  }
  return {tag{*name}, long_tag{*name}};
}

void show_trace(const trace_event& event, time_point start) {
  report(fmt::format("{:9.3f} {:9} {}{}{}",
                     std::chrono::duration<double>{event.time - start}.count(), event.kind,
                     to_hex(event.frame, " "),
                     event.frame.empty() || event.remark.empty() ? "" : "  ", event.remark));
}

}  // namespace

const registry& plugins() {
  static const registry all = all_plugins();
  return all;
}

const plugin& named_plugin(const invocation& given) {
  return *plugins().named(given.text("--device").value_or("generic"));
}

const plugin& chosen_plugin(const invocation& given) {
  if (!given.text("--link") || given.text("--device")) return named_plugin(given);
  return *plugins().named(connection{given}.identify().plugin().model.name);
}

void check_with_any_plugin(const invocation& given, const std::function<void(const plugin&)>& check,
                           const std::function<void(const plugin&)>& find) {
  if (given.text("--device")) {
    check(named_plugin(given));
    return;
  }
  std::optional<error> unknown;
  std::optional<error> reason;
  for (const auto& each : plugins().all()) {
    bool has_it = false;
    try {
      find(*each);
      has_it = true;
      check(*each);
      return;
    } catch (const error& fault) {
      if (!has_it && !unknown) unknown = fault;
      if (!has_it) continue;
      if (reason && to_string(*reason) != to_string(fault)) return;
      reason = fault;
    }
  }
  if (reason) throw error{*reason};
  throw error{errc::unknown_name, fmt::format("no device knows that name; {}", unknown.value())};
}

connection::connection(const invocation& given, trace_hook observer)
    : given_{given}, selectors_{selectors_of(given)}, loop_{make_event_loop()} {
  named_plugin(given);
  const auto link = given.text("--link");
  if (!link) {
    throw error{
        errc::invalid_link,
        "no link: give --link /dev/ttyUSB0 or set HART_LINK; sim:generic needs no hardware"};
  }
  master_options options = sim::options({.plugins = plugins()});
  options.read_only = given.read_only;
  options.trace = [shown = given.trace, start = loop_->now(),
                   observer = std::move(observer)](const trace_event& event) {
    if (shown) show_trace(event, start);
    if (observer) observer(event);
  };
  client_.emplace(*loop_, *link, std::move(options));
  signals_ = watch_stop_signals(*loop_, [this](int /*signal*/) { interrupt(); });
}

void connection::interrupt() {
  interrupted_ = true;
  client_->interrupt();
}

connection::~connection() {
  if (given_.trace) report(fmt::format("{}", client_->counters()));
}

device connection::identify() {
  result<device> found = error{};
  for (const device_selector& selector : selectors_) {
    found = client_->try_identify(selector, given_.text("--device").value_or(""));
    // The last frame may have been finished in spite of an interrupt; nothing must follow it.
    if (interrupted_) throw error{errc::cancelled};
    if (found.error().code() != errc::no_reply) break;
  }
  return std::move(found).value();
}

}  // namespace hart::cli

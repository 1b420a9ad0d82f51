#pragma once

#include <hart/connection.hpp>
#include <hart/modbus/frame.hpp>
#include <hart/transport/event_loop.hpp>

#include "cli/invocation.hpp"

namespace hart::cli {

/// Every plugin that hartctl has.
const registry& plugins();

/// What the link of the command line speaks.
protocol protocol_of(const invocation& given);

/// The unit of `--address`, which is at least `lowest`.
modbus::unit_address unit_of(const invocation& given, unsigned lowest = 1);

/// The plugin of `--device`, or else the generic one.
const plugin& named_plugin(const invocation& given);

/// The same, but that of the device on the link if there is a link and no `--device`.
const plugin& chosen_plugin(const invocation& given);

/// What a command or procedure would do, and its name.
struct intent {
  effect risk = effect::action;
  std::string_view name;
};

/// Refuses, before the link is opened, what `prepare` throws or the flags forbid for whichever
/// plugin the device has. `find` throws for a plugin that lacks the command or procedure.
void check_with_any_plugin(const invocation& given,
                           const std::function<intent(const plugin&)>& prepare,
                           const std::function<void(const plugin&)>& find);

/// Errors: throws `errc::invalid_link` if there is none.
std::string link_of(const invocation& given);

/// What the flags ask of the link. `observer` sees the trace.
connection_options options_of(const invocation& given, scheduler& loop, trace_hook observer = {});

/// The link of the command line, open, with SIGINT, SIGTERM and SIGHUP interrupting its work.
class open_link {
 public:
  /// Checks the flags that choose a device first. `observer` sees the trace.
  explicit open_link(const invocation& given, trace_hook observer = {});
  open_link(const open_link&) = delete;
  open_link& operator=(const open_link&) = delete;
  ~open_link();

  connection& link() { return link_; }
  scheduler& clock() { return *loop_; }

  /// As a signal does.
  void interrupt();

  /// The device of `--address`, `--tag` or `--uid`.
  device identify();

 private:
  const invocation& given_;
  std::string text_;
  std::unique_ptr<event_loop> loop_;
  connection link_;
  std::unique_ptr<signal_watch> signals_;
  bool interrupted_ = false;
};

}  // namespace hart::cli

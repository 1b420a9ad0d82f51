#pragma once

#include <hart/client.hpp>
#include <hart/transport/event_loop.hpp>

#include "cli/invocation.hpp"

namespace hart::cli {

/// Every plugin that hartctl has.
const registry& plugins();

/// The plugin of `--device`, or else the generic one.
const plugin& named_plugin(const invocation& given);

/// The link of the command line, open, with SIGINT, SIGTERM and SIGHUP interrupting its work.
class connection {
 public:
  /// Checks the flags that choose a device first. `observer` sees the trace.
  explicit connection(const invocation& given, trace_hook observer = {});
  connection(const connection&) = delete;
  connection& operator=(const connection&) = delete;
  ~connection();

  client& link() { return *client_; }

  /// The device of `--address`, `--tag` or `--uid`.
  device identify();

 private:
  const invocation& given_;
  std::vector<device_selector> selectors_;
  std::unique_ptr<event_loop> loop_;
  std::optional<client> client_;
  std::unique_ptr<signal_watch> signals_;
  bool interrupted_ = false;
};

}  // namespace hart::cli

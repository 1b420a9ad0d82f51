#include <hart/ip/server.hpp>

#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_serve(const invocation& given) {
  if (protocol_of(given) != protocol::hart)
    throw error{errc::invalid_link, "serve works on a HART link, not on Modbus"};
  if (given.read_only && given.has("--allow-writes"))
    throw error{errc::invalid_value, "give --read-only or --allow-writes, not both"};
  ip::server_options options{.key = ip::load_key(given.text("--key-file")),
                             .allow_writes = given.has("--allow-writes"),
                             .insecure = given.has("--insecure")};
  options.listen = given.text("--listen").value_or(options.listen);
  options.last_address = {
      given.number("--to", 0, polling_address::highest).value_or(polling_address::highest)};
  options.sessions = given.number("--sessions", 1, 512).value_or(options.sessions);

  const auto loop = make_event_loop();
  {
    bool interrupted = false;
    const auto signals =
        watch_stop_signals(*loop, [&interrupted](int /*signal*/) { interrupted = true; });
    const ip::server serving{*loop, link_of(given), options_of(given, *loop).for_hart(), options};
    print(given.json ? to_json(value{value::record{{"link", {serving.link()}}}}) : serving.link());
    while (!interrupted && loop->run_one()) {
    }
  }
  while (loop->run_one()) {
  }
  return exit_code::interrupted;
}

}  // namespace

verb serve_verb() {
  return {"serve",
          "Offers the link as a HART-IP gateway, and prints its link",
          run_serve,
          nullptr,
          {{"--listen", "HOST:PORT", "127.0.0.1:5094 by default; port 0 picks a free one"},
           {"--allow-writes", nullptr, "Pass on writes and actions too"},
           {"--key-file", "FILE",
            "Serve TLS alone, with the IDENTITY:HEX in this file or else in HART_PSK"},
           {"--insecure", nullptr, "Listen beyond loopback without a key"},
           {"--to", "N", "The last polling address to scan; 63 by default"},
           {"--sessions", "N", "How many clients at once; 128 by default"}}};
}

}  // namespace hart::cli

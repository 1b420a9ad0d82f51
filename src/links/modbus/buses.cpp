#include "links/modbus/buses.hpp"

#include <hart/transport/serial_port.hpp>

#include "transport/serial_server.hpp"

namespace hart::modbus::detail {
namespace {

constexpr std::string_view own_scheme = "modbus-rtu";

link_options read_link_options(link_string& link) {
  using namespace std::chrono_literals;
  link_options options;
  serial_settings& line = options.line;
  line.baud = link.choice<unsigned>("baud", line.baud,
                                    {{"1200", 1200},
                                     {"2400", 2400},
                                     {"4800", 4800},
                                     {"9600", 9600},
                                     {"19200", 19200},
                                     {"38400", 38400},
                                     {"57600", 57600},
                                     {"115200", 115200}});
  using format = std::pair<parity, unsigned>;
  std::tie(line.parity, line.stop_bits) = link.choice<format>("format", {parity::none, 1},
                                                              {{"8N1", {parity::none, 1}},
                                                               {"8E1", {parity::even, 1}},
                                                               {"8O1", {parity::odd, 1}},
                                                               {"8N2", {parity::none, 2}}});
  options.echo = link.flag("echo", options.echo);
  options.retries = static_cast<unsigned>(link.integer("retries", options.retries, 0, 20));
  options.timeout = link.milliseconds("timeout", options.timeout, 1ms, 20s);
  if (link.option("timeout")) options.scan_timeout = options.timeout;
  options.gap = link.milliseconds("gap", options.gap, 10ms, 2s);
  options.turnaround = link.milliseconds("turnaround", options.turnaround, 0ms, 10s);
  if (link.option("pause")) options.pause = link.milliseconds("pause", 0ms, 0ms, 10s);
  return options;
}

serial_settings with_direction(link_string& link, serial_settings line) {
  line = read_serial_options(link, line);
  line.rs485 = link.flag("rs485", false);
  if (line.rs485 && link.flag("rts", false)) {
    throw error{errc::invalid_link,
                "rts=true and rs485=true would both switch the transmitter: choose one"};
  }
  if (line.rs485) line.rts = false;
  return line;
}

// What follows `modbus-rtu:`, if that has a scheme of its own.
link_string innermost(std::string_view text) {
  link_string outer{text};
  if (outer.scheme() != own_scheme || link_string{outer.target()}.scheme().empty()) return outer;
  return link_string{outer.target() +
                     std::string{text.substr(std::min(text.find('?'), text.size()))}};
}

error not_a_bus(const link_string& link, const master_options& options) {
  std::string known;
  for (const auto& scheme : options.schemes) known += fmt::format(", or {}:", scheme.first);
  return error{
      errc::invalid_link,
      fmt::format("{} is not a Modbus link: write modbus-rtu:{}{}", in_quotes(to_string(link)),
                  link.scheme().empty() ? printable(link.target()) : "PORT", known)};
}

}  // namespace

bus make_bus(scheduler& clock, std::string_view link, const master_options& options) {
  link_string parsed = innermost(link);
  const auto other = options.schemes.find(parsed.scheme());
  const bool is_port = parsed.scheme() == own_scheme;
  // Without `modbus-rtu:` in front, a serial server leads to a HART loop.
  const bool is_remote =
      hart::detail::is_serial_server(parsed.scheme()) && link_string{link}.scheme() == own_scheme;
  if (!is_port && !is_remote && other == options.schemes.end()) throw not_a_bus(parsed, options);

  bus made{nullptr, read_link_options(parsed)};
  if (is_port) {
    made.options.line = with_direction(parsed, made.options.line);
    made.line = make_serial_port(clock, parsed.target(), made.options.line);
  } else if (is_remote) {
    made.line = hart::detail::make_serial_server(clock, parsed, made.options.line);
  } else {
    made.line = other->second(clock, parsed, made.options.line);
  }
  parsed.refuse_unknown_options();
  return made;
}

std::shared_ptr<engine> make_engine(std::shared_ptr<scheduler> clock, std::string_view link,
                                    master_options options) {
  bus made = make_bus(*clock, link, options);
  return std::make_shared<engine>(std::move(clock), link, std::move(options), std::move(made));
}

}  // namespace hart::modbus::detail

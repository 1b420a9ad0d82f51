#include "connection/make_link.hpp"

#include <hart/connection.hpp>
#include <hart/sim/links.hpp>
#include <hart/sim/modbus_bus.hpp>

namespace hart {

master_options connection_options::for_hart() const {
  return sim::options({.plugins = plugins, .read_only = read_only, .trace = trace, .audit = audit});
}

modbus::master_options connection_options::for_modbus() const {
  return sim::modbus_options(
      {.plugins = plugins, .read_only = read_only, .trace = trace, .audit = audit});
}

protocol connection::protocol_of(std::string_view link) {
  const link_string parsed{link};
  const std::string first = parsed.target().substr(0, parsed.target().find(','));
  const bool is_modbus = parsed.scheme() == "modbus-rtu" ||
                         (parsed.scheme() == "sim" && sim::is_modbus_instrument(first));
  return is_modbus ? protocol::modbus : protocol::hart;
}

void connection::check_choice(std::string_view link, const device_choice& wanted,
                              const connection_options& options) {
  detail::check_choice(wanted, protocol_of(link), options.for_hart().plugins);
}

std::shared_ptr<const detail::either_link> detail::make_link(
    const std::shared_ptr<scheduler>& clock, std::string_view link,
    const connection_options& options, bool any_thread) {
  if (connection::protocol_of(link) == protocol::modbus) {
    return std::make_shared<either_link>(clock, link, options.for_modbus(), any_thread);
  }
  return std::make_shared<either_link>(clock, link, options.for_hart(), any_thread);
}

}  // namespace hart

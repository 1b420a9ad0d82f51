#include "links/hart/channels.hpp"

#include <hart/transport/serial_port.hpp>

#include "audio/audio_stream.hpp"
#include "ip/client_channel.hpp"
#include "master/token_passing_channel.hpp"
#include "transport/serial_server.hpp"

namespace hart::detail {
namespace {

link_options read_link_options(link_string& link, std::chrono::milliseconds usual_latency) {
  using namespace std::chrono_literals;
  link_options options;
  options.role =
      link.choice("master", options.role,
                  {{"primary", master_role::primary}, {"secondary", master_role::secondary}});
  options.sole = link.flag("sole", options.sole);
  options.retries = static_cast<unsigned>(link.integer("retries", options.retries, 0, 20));
  options.receive_gap = link.milliseconds(
      "gap", std::chrono::ceil<std::chrono::milliseconds>(options.receive_gap), 10ms, 2s);
  options.extra_reply_time = link.milliseconds("latency", usual_latency, 0ms, 10s);
  return options;
}

std::unique_ptr<channel> over_sound_card(scheduler& clock, link_string& link) {
  const audio_settings settings = read_audio_options(link);
  return make_token_passing_channel(
      clock, make_audio_stream(clock, make_system_card(settings.card), settings),
      read_link_options(link, usual_audio_latency));
}

std::unique_ptr<channel> by_scheme(scheduler& clock, link_string& link,
                                   const master_options& options) {
  if (link.scheme().empty()) {
    return token_passing_over(
        clock, make_serial_port(clock, link.target(), read_serial_options(link)), link);
  }
  if (link.scheme() == "audio") return over_sound_card(clock, link);
  if (is_serial_server(link.scheme())) {
    auto port = make_serial_server(clock, link, {});
    return make_token_passing_channel(clock, std::move(port),
                                      read_link_options(link, std::chrono::milliseconds{250}));
  }
  if (auto client = ip::client_channel_for(clock, link)) return client;
  if (const auto own = options.schemes.find(link.scheme()); own != options.schemes.end()) {
    return token_passing_over(clock, own->second(clock, link), link);
  }
  const auto& internal = options.internal_schemes;
  if (const auto whole = internal.find(link.scheme()); whole != internal.end()) {
    return whole->second(clock, link);
  }
  std::string known = ", or audio:, tcp:, rfc2217:, hartip:, hartip+udp:, hartips:";
  for (const auto& scheme : options.schemes) known += fmt::format(", or {}:", scheme.first);
  for (const auto& scheme : internal) known += fmt::format(", or {}:", scheme.first);
  if (link.scheme() == "sim") known += "; sim: needs hart::connection or hart::sim::options()";
  if (link.scheme() == "modbus-rtu")
    known += "; modbus-rtu: needs hart::modbus, or hart::connection";
  throw error{errc::invalid_link,
              fmt::format("there is no kind of link {}: give the path of a serial port{}",
                          in_quotes(link.scheme()), known)};
}

}  // namespace

std::unique_ptr<channel> token_passing_over(scheduler& clock, std::unique_ptr<byte_stream> line,
                                            link_string& link) {
  return make_token_passing_channel(clock, std::move(line), read_link_options(link, {}));
}

std::unique_ptr<channel> make_channel(scheduler& clock, std::string_view link,
                                      const master_options& options) {
  link_string parsed{link};
  auto made = by_scheme(clock, parsed, options);
  parsed.refuse_unknown_options();
  return made;
}

std::shared_ptr<engine> make_engine(std::shared_ptr<scheduler> clock, std::string_view link,
                                    master_options options) {
  return std::make_shared<engine>(std::move(clock), link, std::move(options), make_channel);
}

}  // namespace hart::detail

#include <hart/transport/serial_port.hpp>

#include <fmt/core.h>

namespace hart {

duration wire_time(const serial_settings& settings, std::size_t characters) {
  constexpr std::uint64_t start_and_data_bits = 9;
  const std::uint64_t bits =
      characters *
      (start_and_data_bits + (settings.parity == parity::none ? 0 : 1) + settings.stop_bits);
  const std::uint64_t nanoseconds = (bits * std::nano::den + settings.baud - 1) / settings.baud;
  return std::chrono::nanoseconds{static_cast<std::int64_t>(nanoseconds)};
}

serial_settings read_serial_options(link_string& link, serial_settings settings) {
  using namespace std::chrono_literals;
  const bool tuned =
      link.option("rts_polarity") || link.option("rts_lead") || link.option("rts_tail");
  settings.rts = link.flag("rts", settings.rts || tuned);
  if (tuned && !settings.rts) {
    throw error{errc::invalid_link,
                "rts_lead, rts_tail and rts_polarity have no effect with rts=false: remove them, "
                "or switch keying on"};
  }
  settings.polarity =
      link.choice("rts_polarity", settings.polarity,
                  {{"normal", rts_polarity::normal}, {"inverted", rts_polarity::inverted}});
  settings.rts_lead = link.milliseconds("rts_lead", settings.rts_lead, 0ms, 1s);
  settings.rts_tail = link.milliseconds("rts_tail", settings.rts_tail, 0ms, 1s);
  settings.dtr = link.flag("dtr", settings.dtr);
  return settings;
}

std::string to_string(const serial_settings& settings) {
  constexpr std::string_view parity_letters = "NOE";
  return fmt::format("{} 8{}{}", settings.baud,
                     parity_letters.at(static_cast<std::size_t>(settings.parity)),
                     settings.stop_bits);
}

}  // namespace hart

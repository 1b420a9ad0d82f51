#include <hart/model/text.hpp>
#include <hart/modem/modulator.hpp>

#include "audio/audio_stream.hpp"

#include <fmt/core.h>

#include <charconv>

namespace hart::detail {
namespace {

std::optional<double> decimal_option(link_string& link, std::string_view name, double least,
                                     double most) {
  const auto text = link.option(name);
  if (!text) return std::nullopt;
  double number = 0;
  const char* const end = text->data() + text->size();
  const auto read = std::from_chars(text->data(), end, number);
  if (read.ec == std::errc{} && read.ptr == end && number >= least && number <= most) return number;
  throw error{errc::invalid_link,
              fmt::format("link option '{}' must be a number from {} to {}, not {}", name, least,
                          most, in_quotes(*text))};
}

}  // namespace

audio_settings read_audio_options(link_string& link) {
  audio_settings settings;
  card_settings& card = settings.card;
  card.playback_device = link.target();
  card.capture_device = link.option("capture").value_or(link.target());
  card.rate = static_cast<unsigned>(link.integer("rate", card.rate,
                                                 static_cast<std::int64_t>(modem::lowest_rate),
                                                 static_cast<std::int64_t>(modem::highest_rate)));
  card.channel = static_cast<unsigned>(link.integer("channel", card.channel, 1, 32));
  settings.level =
      static_cast<float>(decimal_option(link, "level", 0.01, 1).value_or(settings.level));
  settings.volts_full_scale = decimal_option(link, "volts", 0.01, 100);
  return settings;
}

}  // namespace hart::detail

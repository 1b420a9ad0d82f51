#pragma once

#include <hart/model/scheduler.hpp>
#include <hart/transport/byte_stream.hpp>
#include <hart/transport/link_string.hpp>

#include "audio/sound_card.hpp"

namespace hart::detail {

/// What an `audio:` link string says.
struct audio_settings {
  card_settings card;
  float level = 0.5F;
  std::optional<double> volts_full_scale;
};

/// Added to the wait for a reply by default: the delay of recording, and what a card leaves out of
/// the delay that it reports for playing.
inline constexpr std::chrono::milliseconds usual_audio_latency{150};

/// Errors: throws `errc::invalid_link`.
audio_settings read_audio_options(link_string& link);

/// The software modem over `card`. It plays only what is written, and hears that too if the card
/// does. Samples lost in recording count as one bad character.
std::unique_ptr<byte_stream> make_audio_stream(scheduler& loop, std::unique_ptr<sound_card> card,
                                               const audio_settings& settings);

}  // namespace hart::detail

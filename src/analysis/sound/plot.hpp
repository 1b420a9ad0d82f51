#pragma once

#include <hart/modem/frame_receiver.hpp>

namespace hart::analysis {

/// An SVG drawing of a frame's waveform with its bits and bytes. `samples` begin at `first`.
std::string plot_frame(const modem::heard_frame& heard, std::span<const float> samples,
                       modem::signal_time first, double sample_rate, std::string_view caption);

}  // namespace hart::analysis

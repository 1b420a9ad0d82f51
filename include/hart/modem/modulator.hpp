#pragma once

#include <hart/model/bytes.hpp>

#include <span>
#include <vector>

// Bell 202 as HART uses it: 1200 bit/s and 8O1, with 1200 Hz for a one and 2200 Hz for a zero.
namespace hart::modem {

/// The lowest sample rate that the modem works at, in Hz.
inline constexpr double lowest_rate = 8000;

/// The highest sample rate that the modem works at, in Hz.
inline constexpr double highest_rate = 192000;

/// How a transmission sounds.
struct modulator_options {
  double sample_rate = 48000;
  float level = 0.5F;  ///< The peak, as a share of full scale: above 0, and at most 1.
};

/// One phase-continuous transmission of `wire`, preambles included, from carrier start to stop.
/// Errors: throws `errc::invalid_value` for a rate or level out of range.
std::vector<float> modulate(byte_view wire, const modulator_options& options = {});

}  // namespace hart::modem

#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace hart::analysis {

/// Puts samples on an even grid: those nearest to one point are averaged, and a point with none is
/// interpolated. Samples that already lie on the grid pass unchanged.
class resampler {
 public:
  /// `position` is in steps of the grid, from 0, and never falls.
  void add(double position, float sample, std::vector<float>& output) {
    const std::int64_t point = std::llround(position);
    if (point > point_ && count_ > 0) {
      const double mean = sum_ / count_;
      for (std::int64_t step = 0; step < point - point_; ++step) {
        const double share = static_cast<double>(step) / static_cast<double>(point - point_);
        output.push_back(static_cast<float>(step == 0 ? mean : mean + (sample - mean) * share));
      }
      point_ = point;
      sum_ = count_ = 0;
    }
    sum_ += sample;
    ++count_;
  }

 private:
  std::int64_t point_ = 0;
  double sum_ = 0;
  double count_ = 0;
};

}  // namespace hart::analysis

#pragma once

#include "analysis/frames/findings.hpp"
#include "analysis/logs/log_line.hpp"

namespace hart::analysis {

/// Cuts the bytes of a log's lines into frames, and explains each.
class frame_finder {
 public:
  virtual ~frame_finder() = default;

  virtual void add(const log_line& logged) = 0;

  /// Errors: throws `errc::invalid_value` if there was no frame.
  virtual decode_summary finish() = 0;
};

/// For the protocol that the options ask for. They must outlive it.
/// Errors: throws `errc::unknown_name`.
std::unique_ptr<frame_finder> make_frame_finder(const registry& plugins,
                                                const decode_options& options);

}  // namespace hart::analysis

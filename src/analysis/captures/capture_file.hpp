#pragma once

#include <hart/analysis/decode.hpp>

namespace hart::analysis {

/// Whether this is a regular file that begins as pcap or pcapng does.
bool is_capture(const std::string& path);

/// What `decode_file` does with such a file.
decode_summary decode_capture(const std::string& path, const registry& plugins,
                              const decode_options& options);

}  // namespace hart::analysis

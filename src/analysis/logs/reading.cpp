#include <hart/analysis/decode.hpp>

#include "analysis/captures/capture_file.hpp"
#include "analysis/logs/frame_finder.hpp"
#include "analysis/logs/text_lines.hpp"

namespace hart::analysis {

decode_summary decode_hex(std::span<const std::string> pieces, const registry& plugins,
                          const decode_options& options) {
  const auto frames = make_frame_finder(plugins, options);
  std::vector<bytes> lines;
  lines.reserve(pieces.size());
  for (const std::string& piece : pieces) lines.push_back(from_hex(piece));
  // A Modbus frame would end with its line.
  if (is_modbus(plugins, options)) lines = {from_hex(fmt::to_string(fmt::join(pieces, " ")))};
  for (bytes& line : lines) frames->add({.data = std::move(line)});
  return frames->finish();
}

decode_summary decode_log(std::istream& log, const registry& plugins,
                          const decode_options& options) {
  const auto frames = make_frame_finder(plugins, options);
  for_each_log_line(log, [&frames](const log_line& line) { frames->add(line); });
  return frames->finish();
}

decode_summary decode_file(const std::filesystem::path& path, const registry& plugins,
                           const decode_options& options) {
  if (is_capture(path.string())) return decode_capture(path.string(), plugins, options);
  std::ifstream file = open_input(path.string());
  return decode_log(file, plugins, options);
}

bytes bytes_in_log(std::istream& log, std::size_t most) {
  bytes all;
  for_each_log_line(log, [&all, most](const log_line& line) {
    all.insert(all.end(), line.data.begin(), line.data.end());
    if (all.size() > most)
      throw error{errc::invalid_value, fmt::format("more than {} bytes of frames", most)};
  });
  return all;
}

}  // namespace hart::analysis

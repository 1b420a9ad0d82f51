#pragma once

#include <hart/analysis/explainer.hpp>

#include <filesystem>
#include <functional>
#include <iosfwd>

// Each function here passes on frames as it finds them, so its memory does not grow with its input.
namespace hart::analysis {

/// Hears, in a few words, of what is no frame but worth knowing, such as bytes that were skipped.
using notice_hook = std::function<void(std::string_view)>;

/// How to read frames, and who hears of them. An exception from a hook ends the reading.
struct decode_options {
  std::string device{};  ///< As for `explainer`.
  std::function<void(const explanation&)> on_frame{};
  notice_hook on_notice{};
};

/// What a whole input held.
struct decode_summary {
  std::uint64_t frames = 0;  ///< Good or damaged. In a capture, HART-IP messages.
  bool all_good = true;      ///< False if anything was damaged or missing.
};

/// Explains the frames in some pieces of hex, which may follow one another or span several pieces.
/// Errors: throws `errc::unknown_name`; `errc::invalid_value` if a piece is not hex, before any
/// frame is passed on, or if there is no frame.
decode_summary decode_hex(std::span<const std::string> pieces, const registry& plugins,
                          const decode_options& options);

/// Explains the frames in a hex log, each with the `time` and `direction` of its line.
/// Errors: throws `errc::unknown_name`; `errc::invalid_value` if there is no frame, or for the
/// first line that is not hex, once all the others have been passed on.
decode_summary decode_log(std::istream& log, const registry& plugins,
                          const decode_options& options);

/// Explains the HART-IP messages in a pcap or pcapng file, and reads any other file as a hex log.
/// Errors: as `decode_log`; `errc::wrong_device` for a capture and a Modbus plugin;
/// `errc::invalid_value` if the file cannot be read, or for a capture that is cut off, once all
/// that it holds has been passed on, or for any capture in a build without libpcap.
decode_summary decode_file(const std::filesystem::path& path, const registry& plugins,
                           const decode_options& options);

/// All the bytes of a hex log, without its time stamps, direction marks and comments.
/// Errors: throws `errc::invalid_value` for a line that is not hex, or for more than `most` bytes.
bytes bytes_in_log(std::istream& log, std::size_t most);

/// As in "12 frames, all good".
inline std::string to_string(const decode_summary& shown) {
  return fmt::format("{} frame{}, {}all good", shown.frames, shown.frames == 1 ? "" : "s",
                     shown.all_good ? "" : "not ");
}

}  // namespace hart::analysis

template <>
struct fmt::formatter<hart::analysis::decode_summary>
    : hart::detail::to_string_formatter<hart::analysis::decode_summary> {};

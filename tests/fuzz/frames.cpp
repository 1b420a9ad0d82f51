#include <hart/client.hpp>
#include <hart/frame/decoder.hpp>
#include <hart/frame/encoder.hpp>
#include <hart/model/virtual_clock.hpp>

#include "fuzz/scripted_line.hpp"

namespace hart::fuzz {
namespace {

void check_rebuilds(const frame_view& frame) {
  // The encoders write a number below 256 without command 31.
  if (frame.command_byte() == 31 || frame.type() != frame_type::reply) return;
  const frame_envelope envelope{frame.address(), frame.master(), 0, frame.burst_mode(),
                                frame.expansion()};
  require(encode_reply(envelope, to_reply(frame)) == copy_of(frame.raw()),
          "a reply is rebuilt from its parts");
}

std::vector<std::string> frames_in(byte_view stream, std::size_t block) {
  std::vector<std::string> found;
  const auto keep = [&found](const frame_candidate& heard) {
    found.push_back(fmt::format("{} {} {}", heard, heard.preambles, to_hex(heard.raw)));
    if (const auto frame = heard.frame()) check_rebuilds(*frame);
  };
  frame_decoder decoder;
  for (choices blocks{stream}; !blocks.empty();) decoder.feed(blocks.take(block), keep);
  decoder.flush(keep);
  return found;
}

bytes sealed_reply(byte_view written, byte_view content) {
  const frame_view asked = *inspect_frame(written).frame();
  choices parts{content};
  const reply answer{asked.command(), parts.byte(), parts.byte(), copy_of(parts.take(200))};
  return encode_reply({asked.address(), asked.master(), 5}, answer);
}

// Takes the frames through the link and the master, which decode identities and tags.
void scan_over(choices& script) {
  virtual_clock clock;
  master_options options;
  options.schemes["script"] = [&script](scheduler& loop, link_string&) {
    return std::make_unique<scripted_line>(loop, script, sealed_reply);
  };
  client master{clock, "script:line", options};
  for (const scan_entry& entry : master.scan({.to = {1}})) {
    require(is_plain(to_string(entry)), "a device's text is shown safely");
  }
}

void fuzz_frames(byte_view input) {
  choices given{input};
  const std::size_t block = given.byte();
  if (block >= 0x80) {
    scan_over(given);
    return;
  }
  const byte_view stream = given.rest();
  require(frames_in(stream, block + 1) == frames_in(stream, stream.size()),
          "any split gives the same frames");
  require(is_plain(to_string(inspect_frame(stream))), "a frame is shown safely");
}

std::vector<bytes> frame_seeds() {
  return {from_hex("00 FFFF 02 80 00 00 82 FFFF 86 BE0105F04D 01 07 00 44 04 00000000 C7"),
          from_hex("03 FFFFFF 82 B9FD95266F 1F 09 0215 0000000000 800F 94"),
          from_hex("80 82") + piece_of("0010 FEF9FD000702324E0095266F000300010100F900F941") +
              from_hex("82") + piece_of("0000 414243 000000 000000 000000 000000 000000 01017E")};
}

}  // namespace

target frames_target() { return {"frames", fuzz_frames, frame_seeds}; }

}  // namespace hart::fuzz

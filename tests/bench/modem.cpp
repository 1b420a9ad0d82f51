// How well and how fast the demodulator hears, on signals from fsk-signal, beside spandsp and
// minimodem. It also draws the curve in the docs.
#include <hart/modem/frame_receiver.hpp>

#include <fmt/format.h>
#include <fmt/os.h>
#include <spandsp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <set>

namespace {

using namespace hart;
namespace fs = std::filesystem;

constexpr const char* signal_tool = HART_SHARED_DIR "/tools/fsk-signal";
constexpr int frames = 1000;
constexpr int speed_rounds = 5;

struct recording {
  int rate = 0;
  std::vector<std::int16_t> samples;
  std::set<std::string> sent;

  [[nodiscard]] double seconds() const { return static_cast<double>(samples.size()) / rate; }
};

void run(const std::string& command) {
  if (std::system(command.c_str()) != 0) throw std::runtime_error{"this failed: " + command};
}

// Both programs write 16-bit mono behind a header of 44 bytes.
std::vector<std::int16_t> read_wav(const fs::path& path) {
  constexpr std::streamoff header = 44;
  std::vector<std::int16_t> samples((fs::file_size(path) - header) / 2);
  std::ifstream{path, std::ios::binary}.seekg(header).read(reinterpret_cast<char*>(samples.data()),
                                                           std::ssize(samples) * 2);
  return samples;
}

// Leaves the sound in signal.wav.
recording record(int rate, int eb_n0, std::string_view more = {}) {
  run(fmt::format("'{}' signal.wav --frames {} --rate {} --ebn0 {} {} >sent.txt", signal_tool,
                  frames, rate, eb_n0, more));
  recording result{rate, read_wav("signal.wav"), {}};
  std::ifstream list{"sent.txt"};
  for (std::string line; list >> line;) {
    const bytes frame = from_hex(line);
    result.sent.emplace(frame.begin(), frame.end());
  }
  return result;
}

struct score {
  int whole = 0;
  int wrong = 0;

  void count(const frame_candidate& found, const recording& sound) {
    if (!found.frame()) return;
    ++(sound.sent.contains(std::string(found.raw.begin(), found.raw.end())) ? whole : wrong);
  }
  [[nodiscard]] double percent() const { return 100.0 * whole / frames; }
};

score libhart_hears(const recording& sound) {
  score result;
  modem::frame_receiver receiver{
      {static_cast<double>(sound.rate)},
      [&](const modem::heard_frame& heard) { result.count(heard.candidate, sound); }};
  std::array<float, 4096> block{};
  for (std::span rest{sound.samples}; !rest.empty();) {
    const auto part = rest.first(std::min(rest.size(), block.size()));
    std::ranges::transform(part, block.begin(),
                           [](std::int16_t sample) { return static_cast<float>(sample) / 32768; });
    receiver.feed({block.data(), part.size()});
    rest = rest.subspan(part.size());
  }
  receiver.finish();
  return result;
}

// Frames spandsp's bits as a UART would. Parity is not held against it.
struct uart {
  bytes heard;
  unsigned word = 0;
  unsigned size = 0;

  static void take(void* self, int bit) {
    auto& [heard, word, size] = *static_cast<uart*>(self);
    if (bit < 0 || (size == 0 && bit == 1)) return;
    word |= static_cast<unsigned>(bit) << size;
    if (++size < 11) return;
    heard.push_back(static_cast<std::uint8_t>(word >> 1));
    word = size = 0;
  }
};

score spandsp_hears(const recording& sound) {
  uart port;
  fsk_rx_state_t* peer =
      fsk_rx_init(nullptr, &preset_fsk_specs[FSK_BELL202], FSK_FRAME_MODE_ASYNC, uart::take, &port);
  fsk_rx(peer, sound.samples.data(), static_cast<int>(sound.samples.size()));
  fsk_rx_free(peer);

  score result;
  const auto count = [&](const frame_candidate& found) { result.count(found, sound); };
  frame_decoder decoder;
  decoder.feed(port.heard, count);
  decoder.flush(count);
  return result;
}

double cpu_seconds() {
  double total = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& part : {usage.ru_utime, usage.ru_stime}) {
      total += static_cast<double>(part.tv_sec) + static_cast<double>(part.tv_usec) / 1e6;
    }
  }
  return total;
}

// Raises `best` to this run's multiple of real time.
void time_run(double& best, double signal_seconds, const std::function<void()>& work) {
  const double before = cpu_seconds();
  work();
  best = std::max(best, signal_seconds / (cpu_seconds() - before));
}

bool fell_short = false;

void show(std::string_view what, double figure, std::string_view relation, double bar, bool met) {
  fmt::print("{:<56}{:>8.1f}   {} {:.0f}{}\n", what, figure, relation, bar, met ? "" : "   MISSED");
  fell_short = fell_short || !met;
}

void at_least(std::string_view what, double figure, double bar) {
  show(what, figure, "at least", bar, figure >= bar);
}

void at_most(std::string_view what, double figure, double bar) {
  show(what, figure, "at most", bar, figure <= bar);
}

void measure_hearing() {
  for (const int rate : {8000, 44100, 48000}) {
    for (const auto& [eb_n0, bar] : {std::pair{12, 99}, {10, 75}}) {
      at_least(fmt::format("% whole, {} Hz, {} dB", rate, eb_n0),
               libhart_hears(record(rate, eb_n0)).percent(), bar);
    }
  }
  for (const int rate : {8000, 48000}) {
    for (const char* fault : {"--clock-error 1", "--clock-error -1", "--corner 2500", "--hum 4"}) {
      at_least(fmt::format("% whole, {} Hz, 16 dB, {}", rate, fault),
               libhart_hears(record(rate, 16, fault)).percent(), 99);
    }
  }
}

void measure_wrong_frames() {
  int wrong = 0;
  for (int seed = 1; seed <= 10; ++seed) {
    wrong += libhart_hears(record(8000, 12, fmt::format("--seed {}", seed))).wrong;
  }
  at_most("Wrong frames in 10,000 at 12 dB", wrong, 0);

  recording noise{8000, std::vector<std::int16_t>(std::size_t{8000} * 3600), {}};
  std::mt19937 random{1};
  std::normal_distribution<float> normal{0, 2000};
  for (std::int16_t& sample : noise.samples) sample = static_cast<std::int16_t>(normal(random));
  at_most("Frames from an hour of noise", libhart_hears(noise).wrong, 0);
}

void measure_speed() {
  const recording narrow = record(8000, 16);
  const recording wide = record(48000, 16);
  // minimodem knows no parity, so it is also timed on a clean signal of its own, and the better
  // of the two counts.
  run("minimodem --tx -R 48000 -f own.wav 1200 <sent.txt");
  const double own_seconds = recording{48000, read_wav("own.wav"), {}}.seconds();
  double ours_narrow = 0, ours_wide = 0, spandsp = 0, minimodem = 0;
  for (int round = 0; round < speed_rounds; ++round) {
    time_run(ours_narrow, narrow.seconds(), [&] { libhart_hears(narrow); });
    time_run(spandsp, narrow.seconds(), [&] { spandsp_hears(narrow); });
    time_run(ours_wide, wide.seconds(), [&] { libhart_hears(wide); });
    time_run(minimodem, wide.seconds(), [] { run("minimodem -q -f signal.wav 1200 >heard"); });
    time_run(minimodem, own_seconds, [] { run("minimodem -q -f own.wav 1200 >heard"); });
  }
  at_least("Times real time at 8000 Hz, beside spandsp", ours_narrow, spandsp);
  at_least("Times real time at 48000 Hz, beside minimodem", ours_wide, minimodem);
}

void draw_curve() {
  const auto x = [](int eb_n0) { return 60 + (eb_n0 - 6) * 54; };
  const auto y = [](double percent) { return 300 - 2.6 * percent; };
  std::string marks;
  std::string ours;
  std::string theirs;
  const auto label = [&](int left, double top, const auto& words, const char* colour = "#222") {
    marks += fmt::format("<text x='{}' y='{:.0f}' fill='{}'>{}</text>\n", left, top, colour, words);
  };
  for (int percent = 0; percent <= 100; percent += 25) {
    marks += fmt::format("<path d='M60 {:.0f}H600' stroke='#ddd'/>\n", y(percent));
    label(32, y(percent) + 4, fmt::format("{} %", percent));
  }
  for (int eb_n0 = 6; eb_n0 <= 16; ++eb_n0) {
    const recording sound = record(8000, eb_n0);
    const double own = libhart_hears(sound).percent();
    const double peer = spandsp_hears(sound).percent();
    fmt::print("% whole, 8000 Hz, {:>2} dB: libhart {:5.1f}, spandsp {:5.1f}\n", eb_n0, own, peer);
    ours += fmt::format("{},{:.1f} ", x(eb_n0), y(own));
    theirs += fmt::format("{},{:.1f} ", x(eb_n0), y(peer));
    label(x(eb_n0), 320, eb_n0);
  }
  label(330, 22, "Frames of 35 bytes received whole, at 8 kHz");
  label(330, 344, "Eb/N0 in dB");
  label(x(7), y(80), "libhart", "#0b63b6");
  label(x(14), y(40), "spandsp", "#b3541e");
  fmt::output_file(HART_DOCS_DIR "/modem-curve.svg")
      .print(
          "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 630 360' font-family='sans-serif' "
          "font-size='13' text-anchor='middle'>\n<rect width='630' height='360' fill='#fff'/>\n{}"
          "<g fill='none' stroke-width='2.5'>\n<polyline points='{}' stroke='#b3541e'/>\n"
          "<polyline points='{}' stroke='#0b63b6'/>\n</g>\n</svg>\n",
          marks, theirs, ours);
}

}  // namespace

int main() {
  if (access(signal_tool, X_OK) != 0) {
    fmt::print("The modem's benchmark is skipped: it needs {}\n", signal_tool);
    return EXIT_SUCCESS;
  }
  const fs::path scratch = fs::temp_directory_path() / fmt::format("hart-modem-{}", getpid());
  try {
    fs::create_directory(scratch);
    fs::current_path(scratch);
    measure_speed();
    measure_hearing();
    measure_wrong_frames();
    draw_curve();
  } catch (const std::exception& failure) {
    fmt::print(stderr, "{}\n", failure.what());
    fell_short = true;
  }
  fs::remove_all(scratch);
  return fell_short ? EXIT_FAILURE : EXIT_SUCCESS;
}

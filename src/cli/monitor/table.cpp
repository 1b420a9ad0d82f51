#include "cli/monitor/output.hpp"
#include "cli/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <deque>

namespace hart::cli {
namespace {

std::string sample_in_words(const plant::sample& taken) {
  if (taken.failure) return "NO DATA: " + printable(taken.failure->what());
  std::string words = coloured(taken.status.category());
  for (const process_alarm& alarm : taken.status.alarms) words += "  ALARM " + alarm.name;
  return fmt::format("{}  {}", words, fmt::join(taken.values, "  "));
}

std::string log_entry(const plant::origin& source, const std::string& words) {
  return fmt::format("{}  {}  {}", utc_text(), source, words);
}

enum class urgency : std::uint8_t { alarm, blind, troubled, calm };

urgency urgency_of(const plant::sample& taken) {
  if (!taken.status.alarms.empty()) return urgency::alarm;
  if (taken.failure || taken.status.alarms_incomplete ||
      taken.status.category() >= health::function_check)
    return urgency::blind;
  return taken.status.category() == health::good ? urgency::calm : urgency::troubled;
}

class log_output final : public monitor_output {
 public:
  void add(const plant::origin& source, const plant::sample& taken) override {
    print(log_entry(source, sample_in_words(taken)));
  }
  void add(const plant::origin& source, const plant::change& noticed) override {
    print(log_entry(source, to_string(noticed)));
  }
};

class live_table final : public monitor_output {
 public:
  explicit live_table(scheduler& clock)
      : clock_{clock}, redraw_{clock.make_timer([this] { draw(); })} {}

  void add(const plant::origin& source, const plant::sample& taken) override {
    rows_[{source.loop, source.target}] = {
        urgency_of(taken),
        {utc_text().substr(11, 8), printable(source.loop), printable(source.target), source.device,
         sample_in_words(taken)}};
    if (!std::exchange(due_, true))
      redraw_->expire_at(clock_.now() + std::chrono::milliseconds{250});
  }

  void add(const plant::origin& source, const plant::change& noticed) override {
    if (noticed.before.empty()) return;
    if (changes_.size() == changes_shown) changes_.pop_front();
    changes_.push_back(log_entry(source, to_string(noticed)));
  }

 private:
  static constexpr std::size_t changes_shown = 5;

  struct row {
    urgency rank = urgency::calm;
    std::vector<std::string> cells;
  };

  // Alarms come first, so that they show even if not every device fits.
  void draw() {
    due_ = false;
    winsize window{};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    const std::size_t room =
        std::max<std::size_t>(window.ws_row == 0 ? 24 : window.ws_row, 12) - changes_shown - 4;
    std::vector<std::vector<std::string>> shown{{"UTC", "loop", "target", "device", "state"}};
    for (const urgency rank : {urgency::alarm, urgency::blind, urgency::troubled, urgency::calm}) {
      for (const auto& [key, each] : rows_) {
        if (each.rank == rank && shown.size() <= room) shown.push_back(each.cells);
      }
    }
    std::fputs("\x1B[H\x1B[J\x1B[?7l", stdout);
    print_table(shown);
    print(rows_.size() > room ? fmt::format("and {} more", rows_.size() - room) : "");
    for (const std::string& line : changes_) print(line);
    std::fputs("\x1B[?7h", stdout);
    std::fflush(stdout);
  }

  scheduler& clock_;
  std::unique_ptr<timer> redraw_;
  std::map<std::pair<std::string, std::string>, row> rows_;
  std::deque<std::string> changes_;
  bool due_ = false;
};

}  // namespace

std::unique_ptr<monitor_output> make_text_output(scheduler& clock) {
  if (isatty(STDOUT_FILENO) != 0) return std::make_unique<live_table>(clock);
  return std::make_unique<log_output>();
}

}  // namespace hart::cli

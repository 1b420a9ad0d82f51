#include "cli/monitor/fitting.hpp"
#include "cli/monitor/output.hpp"
#include "cli/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <deque>

namespace hart::cli {
namespace {

state_words sample_in_words(const plant::sample& taken) {
  return taken.failure ? words_for(*taken.failure) : words_for(taken.status, taken.values);
}

class log_output final : public monitor_output {
 public:
  void add(const plant::origin& source, const plant::sample& taken) override {
    print(fmt::format("{}  {}  {}", utc_text(), source, one_line(sample_in_words(taken))));
  }
  void add(const plant::origin& source, const plant::change& noticed) override {
    print(fmt::format("{}  {}  {}", utc_text(), source, noticed));
  }
};

using plant::urgency;

std::string time_of_day_now() { return utc_text().substr(11, 8); }

struct table_row {
  urgency rank = urgency::calm;
  std::array<std::string, 4> labels;  ///< The time, loop, target and device.
  state_words state;
};

// The labels that stand before each row's state. They give way to it on a narrow screen.
class label_columns {
 public:
  label_columns(const std::vector<const table_row*>& rows, std::size_t room) {
    constexpr std::size_t room_for_state = 38;
    const std::size_t longest = std::max<std::size_t>(room / 4, 12);
    for (const table_row* each : rows) {
      for (std::size_t column = 0; column < widths_.size(); ++column) {
        widths_.at(column) =
            std::clamp(columns_of(each->labels.at(column)), widths_.at(column), longest);
      }
    }
    for (const std::size_t dispensable : {device, time}) {
      if (columns_of(of(*rows.front())) + room_for_state > room) widths_.at(dispensable) = 0;
    }
  }

  [[nodiscard]] std::string of(const table_row& row) const {
    std::string line;
    for (std::size_t column = 0; column < widths_.size(); ++column) {
      const std::size_t width = widths_.at(column);
      if (width == 0) continue;
      const std::string label = shortened(row.labels.at(column), width);
      line += (line.empty() ? "" : "  ") + label + std::string(width - columns_of(label), ' ');
    }
    return line;
  }

 private:
  static constexpr std::size_t time = 0;
  static constexpr std::size_t device = 3;

  std::array<std::size_t, 4> widths_{};
};

struct logged_change {
  std::string time;
  plant::origin source;
  plant::change noticed;

  // The fullest form that fits.
  [[nodiscard]] std::string within(std::size_t room) const {
    const std::string place = shortened(to_string(source), room / 3);
    const plant::change outcome{noticed.kind, {}, noticed.after};
    for (const std::string& form :
         {fmt::format("{}  {}  {}", time, source, noticed),
          fmt::format("{}  {}  {}", time, place, outcome), fmt::format("{}  {}", place, outcome)}) {
      if (columns_of(form) <= room) return form;
    }
    return fmt::format("{}  {} changed", place, noticed.kind);
  }
};

class live_table final : public monitor_output {
 public:
  explicit live_table(scheduler& clock)
      : clock_{clock}, redraw_{clock.make_timer([this] { draw(); })} {}

  void add(const plant::origin& source, const plant::sample& taken) override {
    rows_[{source.loop, source.target}] = {
        urgency_of(taken),
        {time_of_day_now(), printable(source.loop), printable(source.target), source.device},
        sample_in_words(taken)};
    redraw_soon();
  }

  void add(const plant::origin& source, const plant::change& noticed) override {
    if (noticed.before.empty()) return;
    if (changes_.size() == changes_shown) changes_.pop_front();
    changes_.push_back({time_of_day_now(), source, noticed});
    redraw_soon();
  }

 private:
  static constexpr std::size_t changes_shown = 5;

  void redraw_soon() {
    if (!std::exchange(due_, true))
      redraw_->expire_at(clock_.now() + std::chrono::milliseconds{250});
  }

  // Alarms come first, so that they show even if not every device fits.
  [[nodiscard]] std::vector<std::string> table_within(std::size_t room, std::size_t height) const {
    const table_row heading{urgency::alarm, {"UTC", "loop", "target", "device"}, {{"state"}, {}}};
    std::vector<const table_row*> rows{&heading};
    std::multimap<urgency, const table_row*> ranked;
    for (const auto& [key, each] : rows_) ranked.emplace(each.rank, &each);
    for (const auto& [rank, each] : ranked) rows.push_back(each);
    const label_columns labels{rows, room};
    std::vector<std::string> lines;
    std::size_t shown = 0;
    for (; shown < rows.size(); ++shown) {
      const auto more = fitted(labels.of(*rows[shown]), rows[shown]->state, room);
      if (shown > 1 && lines.size() + more.size() > height) break;
      lines.insert(lines.end(), more.begin(), more.end());
    }
    const auto hidden = std::span{rows}.subspan(shown);
    const auto alarms = std::ranges::count(hidden, urgency::alarm, &table_row::rank);
    lines.push_back(hidden.empty() ? "" : fmt::format("and {} more", hidden.size()));
    if (alarms != 0) lines.back() += fmt::format(", {} in ALARM", alarms);
    return lines;
  }

  void draw() {
    constexpr std::size_t narrowest = 40;
    due_ = false;
    winsize window{};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    const std::size_t height =
        std::max<std::size_t>(window.ws_row == 0 ? 24 : window.ws_row, 12) - changes_shown - 3;
    // Terminals differ in what a character in the last column does. One that is narrower still
    // wraps the lines, which cuts nothing off.
    const std::size_t room =
        std::max<std::size_t>(window.ws_col == 0 ? 80 : window.ws_col, narrowest) - 1;
    std::vector<std::string> lines = table_within(room, height);
    for (const logged_change& each : changes_) lines.push_back(each.within(room));
    print(fmt::format("\x1B[H\x1B[J{}", fmt::join(lines, "\n")));
  }

  scheduler& clock_;
  std::unique_ptr<timer> redraw_;
  std::map<std::pair<std::string, std::string>, table_row> rows_;
  std::deque<logged_change> changes_;
  bool due_ = false;
};

}  // namespace

std::unique_ptr<monitor_output> make_text_output(scheduler& clock) {
  if (isatty(STDOUT_FILENO) != 0) return std::make_unique<live_table>(clock);
  return std::make_unique<log_output>();
}

}  // namespace hart::cli

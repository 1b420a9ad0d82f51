#include "model/plugins/event_download.hpp"

#include "support/errors.hpp"

#include <deque>

namespace hart::test {
namespace {

using stamps = std::vector<std::string>;

// Two logs, whose entries are described by the order in which they arrived.
struct fake_logs {
  void add(std::size_t log, int run_time, int year = 2026) {
    logs[log].push_front({.time = date_time{std::chrono::year{year} / 1 / 1},
                          .run_time = std::chrono::seconds{run_time},
                          .description = std::to_string(++arrivals)});
    if (logs[log].size() > 10) logs[log].pop_back();
    counters[log] = std::min(counters[log] + 1, counter_limit);
  }

  // Twelve entries in the first log, and three in the second.
  void fill() {
    for (int each = 1; each <= 15; ++each) add(each % 5 == 0 ? 1 : 0, each);
  }

  void clear() {
    logs = {};
    counters = {0, 0};
  }

  [[nodiscard]] stamps held() const {
    std::vector<int> all;
    for (const auto& log : logs) {
      for (const event& entry : log) all.push_back(std::stoi(entry.description));
    }
    std::ranges::sort(all, std::greater{});
    stamps named;
    for (const int each : all) named.push_back(std::to_string(each));
    return named;
  }

  task<event> entry(std::size_t log) {
    before_step(steps++);
    co_return index < logs[log].size() ? logs[log][index] : event{.description = "blank"};
  }
  task<std::vector<unsigned>> count() {
    before_step(steps++);
    co_return counters;
  }
  task<> select(unsigned wanted) {
    before_step(steps++);
    index = wanted;
    co_return;
  }
  task<unsigned> selected() {
    before_step(steps++);
    co_return index;
  }

  stamps download() {
    result<std::vector<event>> outcome;
    spawn(detail::download_events(
              {{{"alarm", [this] { return entry(0); }}, {"fault", [this] { return entry(1); }}},
               [this] { return count(); },
               [this](unsigned wanted) { return select(wanted); },
               [this] { return selected(); }}),
          [&outcome](result<std::vector<event>> ended) { outcome = std::move(ended); });
    stamps named;
    for (const event& each : outcome.value()) named.push_back(each.description);
    return named;
  }

  std::array<std::deque<event>, 2> logs;
  std::vector<unsigned> counters{0, 0};
  unsigned counter_limit = 0xFFFF;
  unsigned index = 0;
  int arrivals = 0;
  unsigned steps = 0;
  std::function<void(unsigned)> before_step = [](unsigned) {};
};

// A change that comes too late to be seen must leave the logs as they were before it.
void change_at_every_step(const std::function<void(fake_logs&)>& change,
                          unsigned counter_limit = 0xFFFF) {
  fake_logs calm;
  calm.fill();
  const stamps before = calm.download();
  for (unsigned step = 0; step < calm.steps; ++step) {
    fake_logs device;
    device.counter_limit = counter_limit;
    device.fill();
    device.before_step = [&](unsigned now) {
      if (now == step) change(device);
    };
    const stamps found = device.download();
    if (step + 3 >= calm.steps && found == before) continue;
    EXPECT_EQ(found, device.held()) << "at step " << step;
  }
}

TEST(EventDownload, MergesTheLogsNewestFirstWithoutEmptySlots) {
  fake_logs device;
  EXPECT_EQ(device.download(), stamps{});
  device.fill();
  EXPECT_EQ(device.download(),
            (stamps{"15", "14", "13", "12", "11", "10", "9", "8", "7", "6", "5", "4", "3"}));
}

TEST(EventDownload, SurvivesAnEventAtEveryStep) {
  change_at_every_step([](fake_logs& device) { device.add(0, 99); });
  change_at_every_step([](fake_logs& device) { device.add(1, 99); });
  change_at_every_step([](fake_logs& device) { device.add(0, 99); }, 10);
}

TEST(EventDownload, SurvivesAClearingAtEveryStep) {
  change_at_every_step([](fake_logs& device) { device.clear(); });
  change_at_every_step([](fake_logs& device) {
    device.clear();
    device.fill();
  });
}

TEST(EventDownload, SurvivesAnotherMasterAtEveryStep) {
  change_at_every_step([](fake_logs& device) { device.index = 7; });
}

TEST(EventDownload, NoticesAnIndexThatWasMovedAndPutBack) {
  fake_logs device;
  device.fill();
  device.before_step = [&device](unsigned step) {
    if (step == 6) device.index = 4;
    if (step == 8) device.index = 1;
  };
  EXPECT_EQ(device.download(), device.held());
}

TEST(EventDownload, KeepsTwoEventsOfOneSecond) {
  fake_logs device;
  device.add(0, 5);
  device.add(0, 5);
  EXPECT_EQ(device.download(), (stamps{"2", "1"}));
}

TEST(EventDownload, OrdersByWhicheverTimeNeverWentBack) {
  fake_logs clock_set_back;
  fake_logs meter_set_back;
  for (int each = 0; each < 4; ++each) {
    const auto log = static_cast<std::size_t>(each % 2);
    clock_set_back.add(log, 10 + each, each < 2 ? 2026 : 1900);
    meter_set_back.add(log, each < 2 ? 500 + each : each, 2020 + each);
  }
  EXPECT_EQ(clock_set_back.download(), (stamps{"4", "3", "2", "1"}));
  EXPECT_EQ(meter_set_back.download(), (stamps{"4", "3", "2", "1"}));
}

TEST(EventDownload, GivesUpOnADeviceThatNeverKeepsStill) {
  fake_logs device;
  device.before_step = [&device](unsigned step) { device.add(0, static_cast<int>(step)); };
  EXPECT_TRUE(fails([&] { device.download(); }, errc::device_busy, "faster"));
  device.before_step = [&device](unsigned) { device.index = 9; };
  EXPECT_TRUE(fails([&] { device.download(); }, errc::device_busy, "other master"));
}

}  // namespace
}  // namespace hart::test

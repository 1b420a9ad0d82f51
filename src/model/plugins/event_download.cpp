#include "model/plugins/event_download.hpp"

#include <hart/model/device_clock.hpp>

#include <algorithm>

namespace hart::detail {
namespace {

constexpr unsigned most_log_passes = 8;
constexpr unsigned most_index_tries = 5;

using log_entries = std::vector<event>;

struct log_copy {
  unsigned counter = 0;
  log_entries entries;
  log_entries earlier;  ///< From the pass before.
  bool settled = false;
};

bool same_entry(const event& left, const event& right) {
  return to_json(to_value(left)) == to_json(to_value(right));
}

// Another master that moves the index and puts it back leaves a twin or a blank behind.
bool is_plausible(const log_entries& entries) {
  const auto out_of_turn = [](const event& newer, const event& older) {
    return newer.run_time <= older.run_time;
  };
  return entries.empty() || (entries.back().run_time > std::chrono::seconds{0} &&
                             std::ranges::adjacent_find(entries, out_of_turn) == entries.end());
}

// The entry at `index` of each log that is still wanted and has one.
task<std::vector<std::optional<event>>> read_log_row(const indexed_logs& source,
                                                     const std::vector<log_copy>& copies,
                                                     unsigned index) {
  std::vector<std::optional<event>> row(copies.size());
  const auto wanted = [index](const log_copy& copy) {
    return !copy.settled && index < copy.counter;
  };
  if (std::ranges::none_of(copies, wanted)) co_return row;
  for (unsigned tries = 0; tries < most_index_tries; ++tries) {
    co_await source.select(index);
    for (std::size_t log = 0; log < copies.size(); ++log) {
      if (!wanted(copies[log])) continue;
      row[log] = co_await source.logs[log].read_entry();
      row[log]->log = source.logs[log].name;
      row[log]->index = index;
    }
    const unsigned selected = co_await source.read_index();
    if (selected == index) co_return row;
  }
  throw error{errc::device_busy,
              "the event index keeps moving: try again once no other master is reading the logs"};
}

task<> copy_unsettled_logs(const indexed_logs& source, std::vector<log_copy>& copies) {
  const std::vector<unsigned> before = co_await source.read_counters();
  for (std::size_t log = 0; log < copies.size(); ++log) {
    log_copy& copy = copies[log];
    if (!copy.settled) copy = {before.at(log), {}, std::move(copy.entries)};
  }
  for (unsigned index = 0; index < source.capacity; ++index) {
    const auto row = co_await read_log_row(source, copies, index);
    for (std::size_t log = 0; log < copies.size(); ++log) {
      if (row[log]) copies[log].entries.push_back(*row[log]);
    }
  }
  // A counter misses an event once it has reached its limit, or after a clearing.
  const auto newest = co_await read_log_row(source, copies, 0);
  const std::vector<unsigned> after = co_await source.read_counters();
  bool maybe_cleared = false;
  for (std::size_t log = 0; log < copies.size(); ++log) {
    log_copy& copy = copies[log];
    if (after.at(log) > copy.counter) continue;
    maybe_cleared = maybe_cleared || after[log] < copy.counter ||
                    (newest[log] && !same_entry(*newest[log], copy.entries.front()));
    copy.settled = copy.settled || is_plausible(copy.entries) ||
                   std::ranges::equal(copy.entries, copy.earlier, same_entry);
  }
  for (log_copy& copy : copies) copy.settled = copy.settled && !maybe_cleared;
}

using event_age = std::optional<std::chrono::seconds>;

event_age by_run_time(const event& logged) { return logged.run_time; }

event_age by_clock(const event& logged) {
  if (!logged.time) return std::nullopt;
  return *logged.time - date_time{std::chrono::year{1900} / 1 / 1};
}

// The run time decides between logs, unless only the clock has never gone backwards.
std::vector<event> merge_logs(const std::vector<log_copy>& copies) {
  const auto is_steady = [&copies](event_age (*moment)(const event&)) {
    return std::ranges::all_of(copies, [moment](const log_copy& copy) {
      return std::ranges::is_sorted(copy.entries, std::greater{}, moment);
    });
  };
  const bool clock_first = !is_steady(by_run_time) && is_steady(by_clock);
  const auto moment = [clock_first](const event& logged) {
    return std::pair{clock_first ? by_clock(logged) : by_run_time(logged),
                     clock_first ? by_run_time(logged) : by_clock(logged)};
  };
  std::vector<std::span<const event>> rests;
  for (const log_copy& copy : copies) {
    if (!copy.entries.empty()) rests.emplace_back(copy.entries);
  }
  std::vector<event> merged;
  while (!rests.empty()) {
    const auto newest = std::max_element(
        rests.begin(), rests.end(),
        [&moment](auto left, auto right) { return moment(left.front()) < moment(right.front()); });
    merged.push_back(newest->front());
    *newest = newest->subspan(1);
    if (newest->empty()) rests.erase(newest);
  }
  return merged;
}

}  // namespace

task<std::vector<event>> download_events(indexed_logs source) {
  std::vector<log_copy> copies(source.logs.size());
  for (unsigned pass = 0; pass < most_log_passes; ++pass) {
    co_await copy_unsettled_logs(source, copies);
    if (std::ranges::all_of(copies, &log_copy::settled)) co_return merge_logs(copies);
  }
  throw error{errc::device_busy,
              "events arrive faster than the logs can be read: try again once the device is calm"};
}

}  // namespace hart::detail

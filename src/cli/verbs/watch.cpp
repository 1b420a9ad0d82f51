#include "cli/open_link.hpp"
#include "cli/state_words.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"
#include "model/plugins/observation.hpp"

#include <deque>

namespace hart::cli {
namespace {

// The latest values of the first reading, as bars scaled to their own range.
class trend {
 public:
  std::string add(const std::vector<reading>& values) {
    constexpr std::size_t length = 24;
    constexpr std::array bars{"\u2581", "\u2582", "\u2583", "\u2584",
                              "\u2585", "\u2586", "\u2587", "\u2588"};
    const float* number = values.empty() ? nullptr : std::get_if<float>(&values.front().value.data);
    if (number == nullptr || !std::isfinite(*number)) return {};
    if (values.front().quality == variable_quality::bad) return {};
    if (recent_.size() == length) recent_.pop_front();
    recent_.push_back(*number);
    const auto [lowest, highest] = std::minmax_element(recent_.begin(), recent_.end());
    std::string shown;
    for (const double each : recent_) {
      const double share = *highest == *lowest ? 0.5 : (each - *lowest) / (*highest - *lowest);
      shown += bars.at(static_cast<std::size_t>(share * (bars.size() - 1)));
    }
    return shown;
  }

 private:
  std::deque<double> recent_;
};

// Why a sample has no values, whether or not it has a status.
std::optional<error> failure_of(const result<observation>& taken) {
  if (taken.has_error()) return taken.error();
  const condition* const gap = detail::why_no_values(taken->status);
  if (gap == nullptr) return std::nullopt;
  return error{gap->name == detail::values_refused ? errc::refused : errc::no_reply,
               gap->description};
}

std::string as_json(const result<observation>& taken) {
  value::record members{{"time", {utc_text()}}};
  if (const auto failure = failure_of(taken)) {
    members.push_back({"error", {std::string{failure->what()}}});
  } else {
    value::array values;
    for (const reading& each : taken->values) values.push_back(to_value(each));
    members.push_back({"values", {std::move(values)}});
  }
  if (taken) {
    const auto status = std::get<value::record>(to_value(taken->status).data);
    members.insert(members.end(), status.begin(), status.end());
  }
  return to_json({std::move(members)});
}

std::string as_text(const result<observation>& taken, trend& history) {
  if (taken.has_error())
    return fmt::format("{}  {}", utc_text(), one_line(words_for(taken.error())));
  return fmt::format("{}  {}  {}", utc_text(), one_line(words_for(taken->status, taken->values)),
                     history.add(taken->values));
}

// Goes on through failures, and ends with the outcome of the last sample.
task<> watch(session& device, std::uint64_t count, duration interval, bool json) {
  constexpr duration pause_after_failure = std::chrono::seconds{1};
  trend history;
  for (time_point due = device.clock().now();;) {
    const result<observation> taken = co_await attempt(device.observe());
    if (taken.error().code() == errc::cancelled) taken.value();
    print(json ? as_json(taken) : as_text(taken, history));
    if (--count == 0) {
      if (const auto failure = failure_of(taken)) throw error{*failure};
      co_return;
    }
    due = std::max(due + (taken ? interval : std::max(interval, pause_after_failure)),
                   device.clock().now());
    co_await sleep_for(device.clock(), due - device.clock().now());
  }
}

exit_code run_watch(const invocation& given) {
  const std::uint64_t count = given.count();
  const duration interval = given.seconds("--interval").value_or(std::chrono::seconds{1});
  open_link{given}.identify().run(
      [&](session& device) { return watch(device, count, interval, given.json); });
  return exit_code::done;
}

}  // namespace

verb watch_verb() {
  return {"watch",
          "Shows live values and a trend",
          run_watch,
          nullptr,
          {{"--count", "N", "Stop after this many samples"},
           {"--interval", "SECONDS",
            "Between samples; 1 by default, and 0 is as fast as the loop allows"}}};
}

}  // namespace hart::cli

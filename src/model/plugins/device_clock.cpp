#include <hart/model/codec.hpp>
#include <hart/model/device_clock.hpp>

#include <fmt/chrono.h>

namespace hart {

date_time host_time() {
  using namespace std::chrono;
  const std::tm local = fmt::localtime(system_clock::to_time_t(system_clock::now()));
  return {year{local.tm_year + 1900} / (local.tm_mon + 1) / local.tm_mday,
          {hours{local.tm_hour} + minutes{local.tm_min} + seconds{std::min(local.tm_sec, 59)}}};
}

date_time operator+(const date_time& moment, duration span) {
  using namespace std::chrono;
  const ticks since_midnight = moment.time.since_midnight + floor<ticks>(span);
  const days later = floor<days>(since_midnight);
  return {sys_days{moment.date} + later, {since_midnight - later}};
}

std::chrono::seconds operator-(const date_time& left, const date_time& right) {
  using namespace std::chrono;
  return sys_days{left.date} - sys_days{right.date} +
         floor<seconds>(left.time.since_midnight - right.time.since_midnight);
}

task<clock_change> set_and_check_clock(scheduler& clock, clock_access access,
                                       std::optional<date_time> time) {
  clock_change change;
  change.before = co_await access.read();
  date_time wanted = (time ? *time : host_time()) + duration{access.resolution} / 2;
  wanted.time.since_midnight -= wanted.time.since_midnight % access.resolution;

  const time_point start = clock.now();
  co_await access.write(wanted);
  change.after = co_await access.read();
  const auto allowed =
      std::chrono::ceil<std::chrono::seconds>(clock.now() - start) + access.resolution;
  if (!change.after.date.ok() || std::chrono::abs(change.after - wanted) > allowed) {
    throw error{errc::procedure_failed,
                fmt::format("the clock was set to {}, but shows {}", wanted, change.after)};
  }
  co_return change;
}

}  // namespace hart

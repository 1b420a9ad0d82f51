#include "fuzz/reports.hpp"

#include <hart/plant/backup.hpp>

namespace hart::fuzz {
namespace {

task<std::string> report_of(session& instrument, std::uint8_t chosen) {
  const plugin& bound = instrument.plugin();
  if (chosen % 5 == 0) {
    const value info = co_await bound.info(instrument);
    co_return to_string(info) + to_json(info);
  }
  if (chosen % 5 == 1) {
    const auto values = co_await bound.read(instrument);
    co_return fmt::to_string(fmt::join(values, " "));
  }
  if (chosen % 5 == 2) {
    const auto status = co_await bound.status(instrument);
    co_return to_string(status) + to_json(to_value(status));
  }
  if (chosen % 5 == 3) {
    const auto events = co_await instrument.events();
    std::ignore = to_csv(events);
    co_return fmt::to_string(fmt::join(events, " "));
  }
  auto saving = plant::take_backup(instrument);
  const auto saved = co_await saving;
  try {
    std::ignore = plant::parse_backup(to_json(saved), registry{}.add(bound));
  } catch (const error& failure) {
    require(false, failure.what());
  }
  co_return "";
}

// A task's driver would turn any exception into an `error`, and so hide it.
task<> checked_report(session& instrument, std::uint8_t chosen) {
  try {
    const std::string shown = co_await report_of(instrument, chosen);
    require(is_plain(shown), "a device's text is shown safely");
  } catch (const error&) {
    throw;
  } catch (const std::exception& other) {
    require(false, other.what());
  }
}

}  // namespace

void tamper(reply& answer, choices& given) {
  const unsigned how = given.byte();
  if ((how & 0x80U) != 0) answer.data.resize(given.byte() % 200U);
  if ((how & 0x40U) != 0) answer.response_code = given.byte();
  if ((how & 0x20U) != 0) answer.device_status = given.byte();
  if (answer.data.empty()) return;
  if ((how & 0x10U) != 0) std::ranges::copy(given.take(answer.data.size()), answer.data.begin());
  for (unsigned patch = 0; patch < (how & 7U); ++patch) {
    const std::size_t place = given.byte() % answer.data.size();
    answer.data[place] = given.byte();
  }
}

void make_report(const device& instrument, std::uint8_t chosen) {
  instrument.run([chosen](session& open) { return checked_report(open, chosen); });
}

}  // namespace hart::fuzz

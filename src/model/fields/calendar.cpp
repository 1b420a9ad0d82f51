#include "model/fields/calendar.hpp"

#include <boost/endian/conversion.hpp>
#include <fmt/format.h>

namespace hart::detail {
namespace {

namespace chrono = std::chrono;

std::string_view layout_of(const scalar_field& field) noexcept {
  if (!field.options.layout.empty()) return field.options.layout;
  if (field.type.kind == scalar_kind::date) return "DMY";
  return field.type.kind == scalar_kind::time ? "t" : "DMYt";
}

bool exists(scalar_kind kind, const date_time& moment) {
  const ticks time = moment.time.since_midnight;
  return (kind == scalar_kind::time || moment.date.ok()) &&
         (kind == scalar_kind::date || (time >= ticks{0} && time < chrono::hours{24}));
}

std::string time_text(ticks time) {
  const chrono::hh_mm_ss parts{chrono::floor<chrono::seconds>(time)};
  auto text = fmt::format("{:02}:{:02}:{:02}", parts.hours().count(), parts.minutes().count(),
                          parts.seconds().count());
  if (const auto rest = time.count() % ticks::period::den; rest != 0) {
    constexpr std::int64_t hundred_millionths_per_tick = 3125;
    text += fmt::format(".{:08}", rest * hundred_millionths_per_tick);
    text.erase(text.find_last_not_of('0') + 1);
  }
  return text;
}

class scanner {
 public:
  explicit scanner(std::string_view typed) : rest_{typed} {}

  bool skip(std::string_view any_of) {
    if (rest_.empty() || any_of.find(rest_.front()) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }
  void expect(std::string_view any_of) { good_ = skip(any_of) && good_; }

  unsigned number(unsigned digits, unsigned highest) {
    unsigned total = 0;
    for (; digits > 0; --digits) {
      const char digit = rest_.empty() ? '0' : rest_.front();
      expect("0123456789");
      total = total * 10 + static_cast<unsigned>(digit - '0');
    }
    good_ = good_ && total <= highest;
    return good_ ? total : 0;
  }

  ticks fraction() {
    chrono::duration<double> total{number(1, 9) * 0.1};
    for (double weight = 0.01; good_ && !rest_.empty(); weight /= 10) {
      total += chrono::duration<double>{number(1, 9) * weight};
    }
    return chrono::round<ticks>(total);
  }

  [[nodiscard]] bool took_everything() const { return good_ && rest_.empty(); }

 private:
  std::string_view rest_;
  bool good_ = true;
};

date scan_date(scanner& input) {
  const chrono::year year{static_cast<int>(input.number(4, 9999))};
  input.expect("-");
  const chrono::month month{input.number(2, 12)};
  input.expect("-");
  return {year, month, chrono::day{input.number(2, 31)}};
}

ticks scan_time(scanner& input) {
  ticks time = chrono::hours{input.number(2, 23)};
  input.expect(":");
  time += chrono::minutes{input.number(2, 59)};
  if (!input.skip(":")) return time;
  time += chrono::seconds{input.number(2, 59)};
  return input.skip(".") ? time + input.fraction() : time;
}

}  // namespace

bool is_calendar(scalar_kind kind) noexcept {
  return kind == scalar_kind::date || kind == scalar_kind::time || kind == scalar_kind::date_time;
}

std::size_t calendar_size(const scalar_field& field) noexcept {
  std::size_t size = 0;
  for (const char part : layout_of(field)) size += part == 't' ? 4 : 1;
  return size;
}

bytes calendar_to_wire(const scalar_field& field, const date_time& moment) {
  const ticks time = moment.time.since_midnight;
  const chrono::hh_mm_ss parts{chrono::floor<chrono::seconds>(time)};
  bytes wire;
  const auto put = [&wire](auto number) { wire.push_back(static_cast<std::uint8_t>(number)); };
  for (const char part : layout_of(field)) {
    switch (part) {
      case 'D':
        put(unsigned{moment.date.day()});
        break;
      case 'M':
        put(unsigned{moment.date.month()});
        break;
      case 'Y':
        put(std::max(0, int{moment.date.year()} - field.options.epoch));
        break;
      case 'h':
        put(parts.hours().count());
        break;
      case 'm':
        put(parts.minutes().count());
        break;
      case 's':
        put(parts.seconds().count());
        break;
      default:
        for (const int shift : {24, 16, 8, 0}) put(time.count() >> shift);
    }
  }
  return wire;
}

date_time calendar_from_wire(const scalar_field& field, byte_view wire) {
  chrono::year year{};
  chrono::month month{};
  chrono::day day{};
  ticks time{};
  for (const char part : layout_of(field)) {
    const std::uint8_t byte = wire.front();
    // Minute 75 must not pass for a quarter past the next hour.
    if ((part == 'm' || part == 's') && byte > 59) time += chrono::hours{24};
    switch (part) {
      case 'D':
        day = chrono::day{byte};
        break;
      case 'M':
        month = chrono::month{byte};
        break;
      case 'Y':
        year = chrono::year{field.options.epoch + byte};
        break;
      case 'h':
        time += chrono::hours{byte};
        break;
      case 'm':
        time += chrono::minutes{byte};
        break;
      case 's':
        time += chrono::seconds{byte};
        break;
      default:
        time += ticks{boost::endian::load_big_u32(wire.data())};
    }
    wire = wire.subspan(part == 't' ? 4 : 1);
  }
  return {{year, month, day}, {time}};
}

bool calendar_fits(const scalar_field& field, const date_time& moment) {
  const scalar_kind kind = field.type.kind;
  if (!exists(kind, moment)) return false;
  const date_time stored = calendar_from_wire(field, calendar_to_wire(field, moment));
  return (kind == scalar_kind::time || stored.date == moment.date) &&
         (kind == scalar_kind::date || stored.time == moment.time);
}

std::optional<std::string> calendar_to_text(scalar_kind kind, const date_time& moment) {
  if (!exists(kind, moment)) return std::nullopt;
  if (kind == scalar_kind::time) return time_text(moment.time.since_midnight);
  auto day = fmt::format("{:04}-{:02}-{:02}", int{moment.date.year()},
                         unsigned{moment.date.month()}, unsigned{moment.date.day()});
  if (kind == scalar_kind::date) return day;
  return day + 'T' + time_text(moment.time.since_midnight);
}

std::optional<date_time> calendar_from_text(scalar_kind kind, std::string_view typed) {
  scanner input{typed};
  date_time moment;
  if (kind != scalar_kind::time) moment.date = scan_date(input);
  if (kind == scalar_kind::date_time) input.expect("T ");
  if (kind != scalar_kind::date) moment.time = {scan_time(input)};
  if (!input.took_everything() || !exists(kind, moment)) return std::nullopt;
  return moment;
}

std::string calendar_allowed(const scalar_field& field) {
  const bool has_seconds = layout_of(field).find_first_of("st") != std::string_view::npos;
  std::string time = has_seconds ? "HH:MM:SS" : "HH:MM";
  if (field.type.kind == scalar_kind::time) return time;
  return fmt::format("YYYY-MM-DD{} in the years {} to {}",
                     field.type.kind == scalar_kind::date ? "" : 'T' + time, field.options.epoch,
                     field.options.epoch + 255);
}

}  // namespace hart::detail

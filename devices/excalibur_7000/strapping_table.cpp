#include <hart/commands/response_codes.hpp>
#include <hart/model/guard.hpp>

#include "excalibur_7000/parts.hpp"
#include "model/text/csv_writer.hpp"
#include "model/text/text_file.hpp"

namespace hart::excalibur_7000 {
namespace {

constexpr std::size_t largest_table_file = std::size_t{1024} * 1024;

bool is_index_refused(const error& failure) {
  const auto code = failure.response_code();
  return code && code != response_code::not_implemented && code != response_code::access_restricted;
}

task<strapping_point> read_point(session& device, std::uint8_t index) {
  const auto point = co_await device.execute(read_strapping_point{index});
  if (point.index != index) {
    throw error{errc::malformed_reply,
                fmt::format("the device was asked for strapping point {}, and gave point {}", index,
                            point.index)};
  }
  co_return strapping_point{index, point.value};
}

task<strapping_table> read_points(session& device, attendant& staff, std::string_view doing) {
  strapping_table table;
  for (unsigned index = 0; index <= std::numeric_limits<std::uint8_t>::max(); ++index) {
    staff.report({.message = fmt::format("{} point {}.", doing, index), .transient = true});
    const auto point = co_await attempt(read_point(device, static_cast<std::uint8_t>(index)));
    if (is_index_refused(point.error())) {
      if (index == 0) continue;  // The manual does not say whether it counts from 0 or 1.
      if (!table.points.empty()) break;
    }
    table.points.push_back(point.value());
  }
  co_return table;
}

class table_loader {
 public:
  table_loader(guard& watch, const strapping_table& wanted)
      : watch_{watch}, device_{watch.device()}, staff_{watch.staff()}, points_{wanted.points} {}

  task<write_strapping_table::outcome> load() {
    // The device's table has no gap, so it has every point if it has these two.
    co_await require_point(points_[0].index);
    co_await require_point(points_[points_.size() - 1].index);
    const auto* peak = std::ranges::adjacent_find(points_, std::greater{}, &strapping_point::value);
    if (peak != points_.end()) {
      staff_.report(
          {fmt::format("The values fall after point {}: check that this is meant.", peak->index)});
    }
    for (const strapping_point& point : points_) co_await write(point);

    const strapping_table held = co_await read_points(device_, staff_, "Checking");
    for (const strapping_point& point : points_) check(point, held);
    const std::size_t kept = held.points.size() - points_.size();
    if (kept != 0) {
      staff_.report(
          {fmt::format("This sets {} of the device's {} points; the rest keep their values.",
                       points_.size(), held.points.size())});
    }
    co_return write_strapping_table::outcome{static_cast<std::uint16_t>(points_.size()),
                                             static_cast<std::uint16_t>(kept)};
  }

 private:
  task<> require_point(std::uint8_t index) {
    const auto point = co_await attempt(read_point(device_, index));
    if (!is_index_refused(point.error())) {
      point.value();
      co_return;
    }
    const strapping_table held = co_await read_points(device_, staff_, "Reading");
    throw error{
        errc::invalid_value,
        fmt::format("the device's table has points {} to {}, and no point {}", held.points[0].index,
                    held.points[held.points.size() - 1].index, index)};
  }

  task<> write(strapping_point point) {
    co_await throw_if_interrupted();
    staff_.report({fmt::format("Writing point {}.", point.index),
                   static_cast<double>(written_) / static_cast<double>(points_.size()), true});
    const auto sent =
        co_await attempt(device_.execute(write_strapping_point{point.index, point.value}));
    if (sent) ++written_;
    const bool in_doubt = !sent && sent.error().kind() != error_kind::refusal &&
                          sent.error().kind() != error_kind::bad_input;
    if (written_ != 0 || in_doubt) {
      watch_.if_it_fails(
          fmt::format("So far {}: load the table again before relying on volume or flow.",
                      what_changed(in_doubt)));
    }
    sent.value();
  }

  static void check(const strapping_point& point, const strapping_table& held) {
    const auto* found = std::ranges::find(held.points, point.index, &strapping_point::index);
    const float kept = found == held.points.end() ? no_value : found->value;
    if (detail::excalibur::reads_back_as(point.value, kept)) return;
    throw error{errc::procedure_failed, fmt::format("point {} was written as {}, but reads {}",
                                                    point.index, point.value, kept)};
  }

  [[nodiscard]] std::string what_changed(bool in_doubt) const {
    if (written_ == points_.size()) return "every point was written, but not all are confirmed";
    std::string words = "no point is known to be written";
    if (written_ == 1) words = fmt::format("point {} was written", points_[0].index);
    if (written_ > 1) {
      words = fmt::format("points {} to {} were written", points_[0].index,
                          points_[written_ - 1].index);
    }
    if (in_doubt) words += fmt::format(", point {} may have been", points_[written_].index);
    return words + ", and the rest keep their old values";
  }

  guard& watch_;
  session& device_;
  attendant& staff_;
  const decltype(strapping_table::points)& points_;
  std::size_t written_ = 0;
};

task<write_strapping_table::outcome> load_points(guard& watch, strapping_table wanted) {
  encode(wanted);
  table_loader loader{watch, wanted};
  co_return co_await loader.load();
}

std::string table_as_csv(const value& table) {
  std::string csv = "index,value\n";
  for (const value& point : std::get<value::array>(table.find("points")->data)) {
    csv += detail::csv_row(std::array{*point.find("index"), *point.find("value")}) + '\n';
  }
  return csv;
}

prepared_procedure prepare_loading(const std::string& path) {
  const std::string csv =
      detail::read_text_file(path, largest_table_file, hart::detail::code_page::assume_1252);
  write_strapping_table steps;
  try {
    steps.table = parse_strapping_csv(csv);
  } catch (const error& unfit) {
    throw error{unfit.code(), fmt::format("{}: {}", printable(path), unfit)};
  }
  prepared_procedure ready = prepare(steps);
  ready.effect = effect::write;
  const auto count = static_cast<std::int64_t>(steps.table.points.size());
  ready.values = {value::record{{"file", {path}}, {"points", {count}}}};
  return ready;
}

prepared_procedure prepare_table(const arguments& typed) {
  if (typed.words.empty()) {
    prepared_procedure ready = prepare(read_strapping_table{});
    ready.effect = effect::read;
    ready.as_text = table_as_csv;
    return ready;
  }
  constexpr std::string_view named = "file=";
  const std::string& word = typed.words.front();
  const std::string path = word.starts_with(named) ? word.substr(named.size()) : word;
  if (typed.words.size() > 1 || path.empty()) {
    throw error{errc::invalid_value, "strapping-table takes one file to load, or none to print it"};
  }
  return prepare_loading(path);
}

}  // namespace

task<strapping_table> read_strapping_table::run(session& device, attendant& staff) {
  return read_points(device, staff, "Reading");
}

void write_strapping_table::describe(fields& field) {
  table.describe(field);
  const auto* disorder =
      std::ranges::adjacent_find(table.points, std::greater_equal{}, &strapping_point::index);
  field.require(disorder == table.points.end(), "the indexes of the points must rise");
}

task<write_strapping_table::outcome> write_strapping_table::run(session& device,
                                                                attendant& staff) const {
  return under_guard(device, staff, info, load_points, table);
}

std::string to_csv(const strapping_table& table) { return table_as_csv(to_value(table)); }

}  // namespace hart::excalibur_7000

hart::any_procedure hart::detail::excalibur::strapping_table_procedure() {
  const field_info file{.name = "file",
                        .type = "text",
                        .summary = "a CSV file of index and value to load",
                        .allowed = "a file of up to 1 MiB",
                        .optional = true};
  return {excalibur_7000::write_strapping_table::info, {file}, excalibur_7000::prepare_table};
}

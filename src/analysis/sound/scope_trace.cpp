#include <hart/model/text.hpp>

#include "analysis/logs/text_lines.hpp"
#include "analysis/sound/resampler.hpp"
#include "analysis/sound/signal_source.hpp"
#include "modem/signal.hpp"

#include <boost/algorithm/string.hpp>

#include <charconv>
#include <deque>
#include <fstream>

namespace hart::analysis {
namespace {

using cells = std::vector<std::string>;

constexpr std::size_t most_header_lines = 200;
constexpr std::size_t rows_for_the_rate = 4096;
constexpr std::size_t most_columns = 64;

// Without empty cells at the end. Beside a semicolon or a tab, a comma is the decimal sign.
cells split_cells(std::string line) {
  const auto mark = line.find_first_of(";\t");
  char separator = mark == std::string::npos ? ',' : line[mark];
  if (separator == ',' && line.find(',') == std::string::npos) separator = ' ';
  if (separator != ',') std::ranges::replace(line, ',', '.');
  cells row;
  boost::algorithm::split(row, line, [separator](char each) { return each == separator; });
  for (std::string& cell : row) boost::algorithm::trim_if(cell, boost::algorithm::is_any_of(" \""));
  if (separator == ' ') std::erase(row, "");
  while (!row.empty() && row.back().empty()) row.pop_back();
  return row;
}

std::optional<double> number_in(std::string_view cell) {
  if (cell.starts_with('+')) cell.remove_prefix(1);
  double number = 0;
  const auto [stop, fault] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  const bool whole = fault == std::errc{} && stop == cell.data() + cell.size();
  return whole && std::isfinite(number) ? std::optional{number} : std::nullopt;
}

// What a heading such as "Time (ms)" or "mV" says that its numbers count, if anything.
std::optional<double> scale_in(const std::string& heading, std::string_view unit) {
  cells words;
  boost::algorithm::split(words, heading, boost::algorithm::is_any_of(" ()[]/_"));
  for (const std::string& word : words) {
    // A micro sign arrives as UTF-8, as Windows-1252, or as the `?` that stands for it.
    for (const auto& [prefix, scale] : {std::pair{"m", 1e-3},
                                        {"u", 1e-6},
                                        {"\u00B5", 1e-6},
                                        {"\u03BC", 1e-6},
                                        {"\xB5", 1e-6},
                                        {"?", 1e-6},
                                        {"n", 1e-9}}) {
      if (word == prefix + std::string{unit}) return scale;
    }
  }
  return std::nullopt;
}

class scope_trace final : public signal_source {
 public:
  explicit scope_trace(const std::string& path) : file_{path, std::ios::binary} {
    in_volts = true;
    find_table();
    while (ahead_.size() < rows_for_the_rate && read_row()) {
    }
    start = ahead_.front().time;
    if (ahead_.back().time <= start) {
      throw failure_.value_or(error{errc::invalid_value, "its time does not advance"});
    }
    const double rate = static_cast<double>(ahead_.size() - 1) / (ahead_.back().time - start);
    // Printed times are rounded, so 8 kHz may come out a little lower.
    sample_rate = rate > modem::lowest_rate * 0.999
                      ? std::clamp(rate, modem::lowest_rate, modem::highest_rate)
                      : rate;
    modem::detail::check_sample_rate(sample_rate);
    grids_.resize(channels);
    last_time_ = start;
  }

  bool read(std::vector<std::vector<float>>& block) override {
    block.assign(channels, {});
    for (; !ahead_.empty(); ahead_.pop_front()) {
      const row& next = ahead_.front();
      if (next.time - last_time_ > longest_step) {
        failure_ = error{errc::invalid_value, fmt::format("line {}: the time jumps by {:g} s",
                                                          next.line, next.time - last_time_)};
        ahead_.clear();
        return true;
      }
      last_time_ = next.time;
      for (std::size_t channel = 0; channel < channels; ++channel) {
        grids_[channel].add((next.time - start) * sample_rate, next.volts[channel], block[channel]);
      }
      ++rows_passed_;
    }
    if (std::exchange(rows_passed_, 0) == 0) {
      if (failure_) throw error{*failure_};
      return false;
    }
    while (ahead_.size() < rows_for_the_rate && read_row()) {
    }
    return true;
  }

 private:
  struct row {
    std::size_t line;
    double time;
    std::vector<float> volts;
  };

  static constexpr double longest_step = 0.01;

  // Tektronix writes its settings in three columns to the left of the table.
  static std::optional<std::size_t> first_column_of(const cells& line) {
    for (const std::size_t first : {0U, 3U}) {
      const auto is_number = [](const std::string& cell) { return number_in(cell).has_value(); };
      if (line.size() >= first + 2 && line.size() <= most_columns &&
          std::all_of(line.begin() + static_cast<std::ptrdiff_t>(first), line.end(), is_number)) {
        return first;
      }
    }
    return std::nullopt;
  }

  // Nothing, if the file turns out to be no text.
  std::optional<std::string> next_heading() {
    try {
      return lines_.next();
    } catch (const error&) {
      return std::nullopt;
    }
  }

  void find_table() {
    std::vector<cells> headings;
    while (lines_.number() < most_header_lines) {
      const auto line = next_heading();
      if (!line) break;
      cells found = split_cells(*line);
      if (const auto first = first_column_of(found)) {
        first_ = *first;
        channels = static_cast<unsigned>(found.size() - first_ - 1);
        read_headings(headings);
        add_row(found);
        return;
      }
      if (!found.empty()) headings.push_back(std::move(found));
    }
    throw error{errc::invalid_value, "it is neither a sound file nor a table of time and voltage"};
  }

  void read_headings(const std::vector<cells>& headings) {
    scales_.assign(channels + 1, 1);
    const auto lowest = std::span{headings}.last(std::min<std::size_t>(headings.size(), 2));
    for (const cells& heading : lowest) {
      for (std::size_t column = 0; column <= channels && first_ + column < heading.size();
           ++column) {
        scales_[column] =
            scale_in(heading[first_ + column], column == 0 ? "s" : "V").value_or(scales_[column]);
      }
    }
    // Rigol numbers its rows, and gives their spacing once.
    if (lowest.size() == 2 && lowest[0].back() == "Increment")
      scales_[0] = number_in(lowest[1].back()).value_or(0);
  }

  void add_row(const cells& line) {
    row made{lines_.number(), 0, {}};
    for (std::size_t column = 0; column <= channels; ++column) {
      const std::string cell = first_ + column < line.size() ? line[first_ + column] : "";
      const auto number = number_in(cell);
      if (!number || std::abs(*number) > 1e12) {
        throw error{errc::invalid_value,
                    cell.empty() ? "a value is missing, so the file may be cut short"
                                 : fmt::format("{} is not a time or a voltage", in_quotes(cell))};
      }
      if (column == 0) {
        made.time = *number * scales_[0];
      } else {
        made.volts.push_back(static_cast<float>(*number * scales_[column]));
      }
    }
    if (made.time < newest_time_) throw error{errc::invalid_value, "the time goes backwards"};
    newest_time_ = made.time;
    ahead_.push_back(std::move(made));
  }

  // A fault is kept until the rows before it have been used.
  bool read_row() {
    try {
      const auto line = failure_ ? std::nullopt : lines_.next();
      if (const cells found = split_cells(line.value_or("")); !found.empty()) add_row(found);
      return line.has_value();
    } catch (const error& fault) {
      failure_ = error{fault.code(), fmt::format("line {}: {}", lines_.number(), fault)};
      return false;
    }
  }

  std::ifstream file_;
  text_lines lines_{file_};
  std::size_t first_ = 0;
  std::vector<double> scales_;
  std::deque<row> ahead_;
  std::vector<resampler> grids_;
  std::optional<error> failure_;
  double newest_time_ = -std::numeric_limits<double>::infinity();
  double last_time_ = 0;
  std::size_t rows_passed_ = 0;
};

}  // namespace

std::unique_ptr<signal_source> open_scope_trace(const std::string& path) {
  return std::make_unique<scope_trace>(path);
}

}  // namespace hart::analysis

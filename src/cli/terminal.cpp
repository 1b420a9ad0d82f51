#include "cli/terminal.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>
#include <utility>

namespace hart::cli {
namespace {

bool write_line(std::FILE* stream, std::string_view line) noexcept {
  return std::fwrite(line.data(), 1, line.size(), stream) == line.size() &&
         std::fputc('\n', stream) != EOF && std::fflush(stream) == 0;
}

bool wants_colour() {
  const char* no_colour = std::getenv("NO_COLOR");
  return isatty(STDOUT_FILENO) != 0 && (no_colour == nullptr || *no_colour == '\0');
}

bool is_record(const value& shown) { return std::holds_alternative<value::record>(shown.data); }

bool is_quantity(const value& shown) {
  return shown.find("unit") != nullptr && shown.find("value") != nullptr &&
         std::get<value::record>(shown.data).size() == 2;
}

}  // namespace

void print(std::string_view line) {
  if (write_line(stdout, line)) return;
  if (errno == EPIPE || errno == EINTR) throw error{errc::cancelled};
  throw std::system_error{errno, std::generic_category(), "cannot write the results"};
}

void print_document(std::string_view lines) {
  if (!lines.empty()) print(lines.substr(0, lines.size() - (lines.ends_with('\n') ? 1 : 0)));
}

bool report(std::string_view line) noexcept { return write_line(stderr, line); }

void report_notice(std::string_view words) { report(fmt::format("hartctl: {}", words)); }

std::string cell_of(const value& record, std::string_view key) {
  const value& cell = *record.find(key);
  return std::holds_alternative<std::monostate>(cell.data) ? "" : to_string(cell);
}

void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }
  for (const auto& row : rows) {
    std::string line{indent};
    for (std::size_t column = 0; column < row.size(); ++column)
      line += fmt::format("{:{}}  ", row[column], widths[column]);
    print(line.erase(line.find_last_not_of(' ') + 1));
  }
}

void print_record(const value& record, const std::string& indent) {
  if (is_quantity(record)) {
    print(indent + to_string(record));
    return;
  }
  std::vector<std::vector<std::string>> rows;
  const auto heading = [&](const std::string& name) {
    print_table(std::exchange(rows, {}), indent);
    print(indent + name);
  };
  for (const auto& [name, member] : std::get<value::record>(record.data)) {
    const auto* items = std::get_if<value::array>(&member.data);
    if (is_record(member) && !is_quantity(member)) {
      heading(name);
      print_record(member, indent + "  ");
    } else if (items != nullptr && !items->empty() && is_record(items->front())) {
      heading(name);
      for (const value& item : *items) print(indent + "  " + to_string(item));
    } else {
      rows.push_back({name, to_string(member)});
    }
  }
  print_table(rows, indent);
}

void print_explanation(const value& record, bool json) {
  if (!json) print_record(record);
  print(json ? to_json(record) : "");
}

std::string coloured(health category) {
  // Green, blue, yellow, orange and red, in the order of the categories.
  constexpr std::array colours{"32", "34", "33", "38;5;208", "31"};
  std::string words = name_of(category);
  std::replace(words.begin(), words.end(), '_', ' ');
  if (!wants_colour()) return words;
  return fmt::format("\x1B[1;{}m{}\x1B[0m", colours.at(static_cast<std::size_t>(category)), words);
}

progress_bar::progress_bar(bool wanted) : visible_{wanted && isatty(STDERR_FILENO) != 0} {}

progress_bar::~progress_bar() { clear(); }

void progress_bar::clear() const noexcept {
  if (visible_) std::fputs("\r\x1B[K", stderr);
}

void progress_bar::show(std::string_view label, std::optional<double> fraction) const {
  constexpr std::size_t width = 20;
  if (!visible_) return;
  std::string bar;
  if (fraction && *fraction >= 0) {
    const std::string filled(static_cast<std::size_t>(std::min(*fraction, 1.0) * width), '#');
    bar = fmt::format("[{:.<{}}] ", filled, width);
  }
  // Wrapping is off meanwhile, since only the last row of a wrapped line could be redrawn.
  std::fputs(fmt::format("\r\x1B[?7l{}{}\x1B[K\x1B[?7h", bar, label).c_str(), stderr);
}

}  // namespace hart::cli

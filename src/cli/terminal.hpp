#pragma once

#include <hart/model/health.hpp>

#include "model/text/utc.hpp"

namespace hart::cli {

/// A line of results, flushed. Errors: throws `errc::cancelled` once the reader has gone.
void print(std::string_view line);

/// Results that end their own lines. Errors: as `print`.
void print_document(std::string_view lines);

/// A line on standard error. False if it could not be written.
bool report(std::string_view line) noexcept;

/// The same for what the library has to say, behind the name of the program.
void report_notice(std::string_view words);

/// Rows of printable cells, in aligned columns.
void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view indent = {});

/// A member of a record as a cell of such a row, which is empty for no value.
std::string cell_of(const value& record, std::string_view key);

/// A record, a member a line, with records inside it indented.
void print_record(const value& record, const std::string& indent = {});

/// One record of a stream: a line of JSON, or a paragraph.
void print_explanation(const value& record, bool json);

/// The words for a category, in its NE 107 colour where colour is wanted.
std::string coloured(health category);

using detail::utc_text;

/// A bar on standard error, if that is a terminal. Gone once it is destroyed.
class progress_bar {
 public:
  explicit progress_bar(bool wanted);
  progress_bar(const progress_bar&) = delete;
  progress_bar& operator=(const progress_bar&) = delete;
  ~progress_bar();

  [[nodiscard]] bool visible() const noexcept { return visible_; }

  /// Without a fraction, the label alone.
  void show(std::string_view label, std::optional<double> fraction = {}) const;
  void clear() const noexcept;

 private:
  bool visible_;
};

}  // namespace hart::cli

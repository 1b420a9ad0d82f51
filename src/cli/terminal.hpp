#pragma once

#include <hart/model/health.hpp>

namespace hart::cli {

/// A line of results, flushed. Errors: throws `errc::cancelled` once the reader has gone.
void print(std::string_view line);

/// A line on standard error.
void report(std::string_view line) noexcept;

/// Rows of printable cells, in aligned columns.
void print_table(const std::vector<std::vector<std::string>>& rows, std::string_view indent = {});

/// A record, a member a line, with records inside it indented.
void print_record(const value& record, const std::string& indent = {});

/// The words for a category, in its NE 107 colour where colour is wanted.
std::string coloured(health category);

/// The present moment in ISO 8601, to the millisecond.
std::string utc_now();

/// A bar on standard error, if that is a terminal. Gone once it is destroyed.
class progress_bar {
 public:
  explicit progress_bar(bool wanted);
  progress_bar(const progress_bar&) = delete;
  progress_bar& operator=(const progress_bar&) = delete;
  ~progress_bar();

  void show(std::string_view label, unsigned done, unsigned total) const;

 private:
  bool visible_;
};

}  // namespace hart::cli

#pragma once

#include <hart/plant/monitor.hpp>

namespace hart::cli {

/// Where `monitor` sends what it learns. Errors: each may throw, as `print` does.
class monitor_output {
 public:
  virtual ~monitor_output() = default;
  virtual void add(const plant::origin& source, const plant::sample& taken) = 0;
  virtual void add(const plant::origin& source, const plant::change& noticed) = 0;
};

std::unique_ptr<monitor_output> make_json_output();
std::unique_ptr<monitor_output> make_csv_output();

/// A live table on a terminal; elsewhere a line for each sample and change.
std::unique_ptr<monitor_output> make_text_output(scheduler& clock);

/// Errors: throws `errc::invalid_value` for a malformed URL.
std::unique_ptr<monitor_output> make_mqtt_output(const std::string& url);

}  // namespace hart::cli

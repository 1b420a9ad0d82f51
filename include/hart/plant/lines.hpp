#pragma once

#include <hart/plant/monitor.hpp>

#include <chrono>

// What a monitor reports, in the forms of `hartctl monitor --json` and `--csv`.
namespace hart::plant {

/// The record of `to_value` as JSON, behind `time` and `type`, and without a line ending.
std::string to_json_line(const origin& source, const sample& taken,
                         std::chrono::system_clock::time_point time);

/// The same for a change, whose `type` is `event`.
std::string to_json_line(const origin& source, const change& noticed,
                         std::chrono::system_clock::time_point time);

/// The line that names the columns of `to_csv_rows`.
inline constexpr std::string_view csv_heading =
    "time,type,loop,link,target,device,name,value,unit,quality,health,alarms,detail\r\n";

/// A row for each reading, or one row if there is none. Each ends its line.
std::string to_csv_rows(const origin& source, const sample& taken,
                        std::chrono::system_clock::time_point time);

/// The one row of a change.
std::string to_csv_rows(const origin& source, const change& noticed,
                        std::chrono::system_clock::time_point time);

}  // namespace hart::plant

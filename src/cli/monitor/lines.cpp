#include "cli/monitor/output.hpp"
#include "cli/terminal.hpp"
#include "model/text/csv_writer.hpp"
#include "plant/monitor/alarm_memory.hpp"

namespace hart::cli {
namespace {

std::string stamped(const char* type, value shown) {
  auto& members = std::get<value::record>(shown.data);
  members.insert(members.begin(), {{"time", {utc_text()}}, {"type", {std::string{type}}}});
  return to_json(shown);
}

class json_output final : public monitor_output {
 public:
  void add(const plant::origin& source, const plant::sample& taken) override {
    print(json_line(source, taken));
  }
  void add(const plant::origin& source, const plant::change& noticed) override {
    print(json_line(source, noticed));
  }
};

// What a row's health and alarms leave unsaid: the reads that failed, and a relay in doubt.
std::string remarks_on(const status_report& status) {
  std::vector<std::string_view> remarks;
  for (const condition& each : status.conditions) {
    const bool is_gap = each.name.ends_with("_unknown") || each.name.ends_with("_refused");
    if ((is_gap && each.category != health::good) ||
        each.name == plant::detail::alarm_memory::maybe_latched) {
      remarks.emplace_back(each.description);
    }
  }
  return fmt::to_string(fmt::join(remarks, " "));
}

class csv_output final : public monitor_output {
 public:
  void add(const plant::origin& source, const plant::sample& taken) override {
    if (taken.failure) {
      row("failure", source,
          {{}, {}, {}, {}, {}, {std::string{"unknown"}}, {std::string{taken.failure->what()}}});
      return;
    }
    std::string alarms;
    for (const process_alarm& each : taken.status.alarms)
      alarms += (alarms.empty() ? "" : " ") + each.name;
    if (taken.status.alarms_incomplete) alarms += alarms.empty() ? "unknown" : " unknown";
    const std::string remarks = remarks_on(taken.status);
    if (taken.values.empty()) {
      row("reading", source,
          {{}, {}, {}, {}, {name_of(taken.status.category())}, {alarms}, {remarks}});
    }
    for (const reading& each : taken.values) {
      row("reading", source,
          {{each.name},
           each.value,
           {each.value.unit},
           {each.quality ? name_of(*each.quality) : ""},
           {name_of(taken.status.category())},
           {alarms},
           {remarks}});
    }
  }

  void add(const plant::origin& source, const plant::change& noticed) override {
    row("event", source,
        {{name_of(noticed.kind)}, {noticed.after}, {}, {}, {}, {}, {noticed.before}});
  }

 private:
  void row(const char* type, const plant::origin& source, value::array cells) {
    if (!std::exchange(started_, true))
      print("time,type,loop,link,target,device,name,value,unit,quality,health,alarms,detail\r");
    cells.insert(cells.begin(), {{utc_text()},
                                 {std::string{type}},
                                 {source.loop},
                                 {source.link},
                                 {source.target},
                                 {source.device}});
    print(detail::csv_row(cells) + '\r');
  }

  bool started_ = false;
};

}  // namespace

std::string json_line(const plant::origin& source, const plant::sample& taken) {
  return stamped("sample", to_value(source, taken));
}
std::string json_line(const plant::origin& source, const plant::change& noticed) {
  return stamped("event", to_value(source, noticed));
}

std::unique_ptr<monitor_output> make_json_output() { return std::make_unique<json_output>(); }
std::unique_ptr<monitor_output> make_csv_output() { return std::make_unique<csv_output>(); }

}  // namespace hart::cli

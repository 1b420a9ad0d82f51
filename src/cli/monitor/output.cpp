#include "cli/monitor/output.hpp"

#include <hart/plant/lines.hpp>
#include <hart/plant/mqtt.hpp>

#include "cli/terminal.hpp"

namespace hart::cli {
namespace {

// Treats samples and changes alike.
template <class Use>
class uniform_output final : public monitor_output {
 public:
  explicit uniform_output(Use use) : use_{std::move(use)} {}

  void add(const plant::origin& source, const plant::sample& taken) override {
    use_(source, taken);
  }
  void add(const plant::origin& source, const plant::change& noticed) override {
    use_(source, noticed);
  }

 private:
  Use use_;
};

template <class Use>
std::unique_ptr<monitor_output> output_by(Use use) {
  return std::make_unique<uniform_output<Use>>(std::move(use));
}

}  // namespace

std::unique_ptr<monitor_output> make_json_output() {
  return output_by([](const plant::origin& source, const auto& news) {
    print(to_json_line(source, news, std::chrono::system_clock::now()));
  });
}

std::unique_ptr<monitor_output> make_csv_output() {
  return output_by(
      [heading = plant::csv_heading](const plant::origin& source, const auto& news) mutable {
        print_document(std::exchange(heading, {}));
        print_document(to_csv_rows(source, news, std::chrono::system_clock::now()));
      });
}

std::unique_ptr<monitor_output> make_mqtt_output(const std::string& url) {
  auto broker =
      std::make_unique<plant::mqtt_publisher>(url, plant::mqtt_options{.on_notice = report_notice});
  return output_by([broker = std::move(broker)](const plant::origin& source, const auto& news) {
    broker->publish(source, news);
  });
}

}  // namespace hart::cli

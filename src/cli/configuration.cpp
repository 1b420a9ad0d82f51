#include "cli/configuration.hpp"

#include "cli/terminal.hpp"

namespace hart::cli {

plant::backup read_configuration(const invocation& given, const device& target) {
  const progress_bar bar{!given.trace};
  return target.run([&bar](session& talk) {
    return plant::take_backup(
        talk, [&bar](const progress& step) { bar.show(to_string(step), step.fraction); });
  });
}

value differences_as_value(const std::vector<plant::difference>& differences) {
  value::array all;
  for (const plant::difference& each : differences) all.push_back(to_value(each));
  return {std::move(all)};
}

value omissions_as_value(const std::vector<plant::omission>& omissions) {
  value::array all;
  for (const auto& [setting, reason] : omissions)
    all.push_back({value::record{{"setting", {setting}}, {"reason", {reason}}}});
  return {std::move(all)};
}

}  // namespace hart::cli

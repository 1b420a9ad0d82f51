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

}  // namespace hart::cli

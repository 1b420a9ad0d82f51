#include "cli/monitor/output.hpp"
#include "cli/open_link.hpp"
#include "cli/verbs.hpp"
#include "transport/batching_loop.hpp"

#include <sys/resource.h>

namespace hart::cli {
namespace {

// The usual soft limit is too low for a thousand ports.
void allow_many_ports() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

std::vector<std::unique_ptr<monitor_output>> outputs_of(const invocation& given, scheduler& clock) {
  std::vector<std::unique_ptr<monitor_output>> outputs;
  if (const auto url = given.text("--mqtt")) outputs.push_back(make_mqtt_output(*url));
  if (given.json) outputs.push_back(make_json_output());
  if (given.has("--csv")) outputs.push_back(make_csv_output());
  if (outputs.empty()) outputs.push_back(make_text_output(clock));
  return outputs;
}

exit_code run_monitor(const invocation& given) {
  if (given.words.size() != 1)
    throw error{errc::invalid_value, "monitor needs the name of one plant file"};
  if (given.has("--csv") && given.json)
    throw error{errc::invalid_value, "give --csv or --json, not both"};
  if (given.trace || given.has("--record"))
    throw error{errc::invalid_value, "--trace and --record follow one link: use them with `watch`"};
  const auto span = given.seconds("--duration");
  const plant::plant_file plant = plant::load_plant(given.words.front());
  allow_many_ports();

  const auto loop = detail::make_event_loop_for(plant.loops.size());
  std::optional<exit_code> outcome;
  std::exception_ptr output_failure;
  {
    const auto outputs = outputs_of(given, *loop);
    const auto pass_on = [&](const plant::origin& source, const auto& news) {
      try {
        for (const auto& output : outputs) output->add(source, news);
      } catch (const std::exception&) {
        output_failure = std::current_exception();
      }
    };
    const auto signals =
        watch_stop_signals(*loop, [&outcome](int /*signal*/) { outcome = exit_code::interrupted; });
    const auto deadline = loop->make_timer([&outcome] { outcome = exit_code::done; });
    if (span) deadline->expire_at(loop->now() + *span);
    const plant::monitor running{
        *loop,
        plant,
        {connection_options{}.for_hart(), connection_options{}.for_modbus(),
         [](const link_string& link) { return connection::protocol_of(to_string(link)); }, pass_on,
         pass_on}};
    while (!outcome && !output_failure && loop->run_one()) {
    }
  }
  while (loop->run_one()) {
  }
  if (output_failure) std::rethrow_exception(output_failure);
  return outcome.value_or(exit_code::done);
}

}  // namespace

verb monitor_verb() {
  return {"monitor",
          "Polls every loop of a plant file, by reads alone",
          run_monitor,
          "The plant file, in TOML",
          {{"--duration", "SECONDS", "Stop after this long"},
           {"--csv", nullptr, "Print CSV"},
           {"--mqtt", "URL", "Publish to mqtt://[USER@]HOST[:PORT][/PREFIX], or mqtts://"}}};
}

}  // namespace hart::cli

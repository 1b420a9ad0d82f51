#include <hart/analysis/explainer.hpp>

#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

namespace hart::cli {
namespace {

exit_code run_sniff(const invocation& given) {
  analysis::explainer frames{plugins(), given.text("--device").value_or("")};
  std::uint64_t left = given.count();
  const duration span = given.seconds("--duration").value_or(duration::max());
  std::exception_ptr output_failure;
  std::optional<open_link> loop;
  loop.emplace(given, [&](const trace_event& event) {
    if (event.frame.empty() || left == 0) return;
    try {
      value shown = frames.explain(event.frame).record;
      auto& members = std::get<value::record>(shown.data);
      members.insert(members.begin(), {"time", {utc_text()}});
      print_explanation(shown, given.json);
      --left;
    } catch (const std::exception&) {
      output_failure = std::current_exception();
      left = 0;
    }
    if (left == 0) loop->link().interrupt();
  });
  const auto ended =
      loop->link().try_listen([](const address&, const reply&) { return true; }, span);
  if (output_failure) std::rethrow_exception(output_failure);
  if (left != 0) ended.value();
  return exit_code::done;
}

}  // namespace

verb sniff_verb() {
  return {"sniff",
          "Listens without ever sending to a loop; on HART-IP it subscribes",
          run_sniff,
          nullptr,
          {{"--count", "N", "Stop after this many frames"},
           {"--duration", "SECONDS", "Stop after this long"}}};
}

}  // namespace hart::cli

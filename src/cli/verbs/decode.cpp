#include <hart/analysis/decode.hpp>

#include "cli/open_link.hpp"
#include "cli/terminal.hpp"
#include "cli/verbs.hpp"

#include <iostream>

namespace hart::cli {
namespace {

analysis::decode_summary decode_input(const invocation& given) {
  const analysis::decode_options options{
      .device = given.has("--device") ? std::string{named_plugin(given).model.name} : "",
      .on_frame = [&given](const auto& found) { print_explanation(found.record, given.json); },
      .on_notice = report_notice};
  const auto path = given.text("--file");
  if (path && !given.words.empty())
    throw error{errc::invalid_value, "give hex or --file, not both"};
  if (path && *path != "-") return analysis::decode_file(*path, plugins(), options);
  if (given.words.empty()) return analysis::decode_log(std::cin, plugins(), options);
  return analysis::decode_hex(given.words, plugins(), options);
}

exit_code run_decode(const invocation& given) {
  return decode_input(given).all_good ? exit_code::done : exit_code::damaged_frame;
}

}  // namespace

verb decode_verb() {
  return {"decode",
          "Explains frames field by field",
          run_decode,
          "Frames in hex; without any, standard input is read",
          {{"--file", "FILE", "A hex log, or a pcap or pcapng capture of HART-IP"}}};
}

}  // namespace hart::cli

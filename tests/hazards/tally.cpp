#include "hazards/tally.hpp"

namespace hart::hazards {

void tally::count(const sweep& common, const std::optional<disturbance>& planned,
                  const episode_record& record) {
  const std::string& instrument = common.where.name;
  ++counts_["Episodes"]["in all"];
  ++counts_["Episodes"][record.succeeded ? "that succeeded" : "that ended in an error"];
  if (record.found.met_alarm) ++counts_["Episodes"]["in which a real alarm could be read"];
  ++counts_["Episodes by instrument"][instrument];
  ++counts_["Episodes by mishap"][planned ? std::string{name_of(planned->what)} : "undisturbed"];
  for (const excuse each : record.found.excuses) ++counts_["Excuses"][std::string{name_of(each)}];
  for (const violation each : record.found.violations) {
    const std::string row =
        fmt::format("{} in {} {}", name_of(each), instrument, common.doing.name);
    ++counts_["Violations"][row];
    examples_.try_emplace(row, episode_name(common, planned));
  }
}

void tally::add(const tally& other) {
  for (const auto& [heading, rows] : other.counts_) {
    for (const auto& [row, number] : rows) counts_[heading][row] += number;
  }
  examples_.insert(other.examples_.begin(), other.examples_.end());
}

void tally::print() const {
  for (const auto& [heading, rows] : counts_) {
    fmt::print("{}:\n", heading);
    for (const auto& [row, number] : rows) {
      const auto example = examples_.find(row);
      fmt::print("{:>10}  {}{}\n", number, row,
                 example == examples_.end() ? "" : ", as in " + example->second);
    }
  }
  if (is_clean()) fmt::print("Violations: none\n");
}

}  // namespace hart::hazards

#pragma once

#include "hazards/episode.hpp"

#include <map>

namespace hart::hazards {

/// The counts that the campaign prints.
class tally {
 public:
  void count(const sweep& common, const std::optional<disturbance>& planned,
             const episode_record& record);
  void add(const tally& other);
  void print() const;

  [[nodiscard]] bool is_clean() const { return examples_.empty(); }

 private:
  // By heading, and then by row.
  std::map<std::string, std::map<std::string, std::uint64_t>> counts_;
  // The first episode of each job with each violation.
  std::map<std::string, std::string> examples_;
};

}  // namespace hart::hazards

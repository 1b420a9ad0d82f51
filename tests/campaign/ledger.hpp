#pragma once

#include <hart/model/error.hpp>
#include <hart/model/message.hpp>

#include "campaign/weather.hpp"

#include <optional>
#include <string>

namespace hart::campaign {

/// One request: what was asked, what a device did with it, and what the master reported.
struct entry {
  unsigned device = 0;
  hart::effect effect = effect::read;
  std::vector<bytes> answers{};          ///< One for each time that it was carried out.
  std::vector<result<reply>> reports{};  ///< One for each time that its handler ran.
  /// While it was under way, the line did something that no master could have noticed.
  bool undetectable = false;
};

/// The judge. Each request carries its index here, and a device notes each one that it carries out.
/// No reply to a read names its request, so the master cannot tell one's data from another's.
class ledger {
 public:
  std::uint16_t enter(unsigned device, effect kind) {
    entries.push_back({device, kind});
    return static_cast<std::uint16_t>(entries.size() - 1);
  }

  /// Returns `answer`. Requests that are not in the ledger, as another master's, are not noted.
  bytes carried_out(std::size_t index, unsigned device, bytes answer) {
    if (index < entries.size() && entries[index].device == device) {
      entries[index].answers.push_back(answer);
    }
    return answer;
  }

  void note_undetectable() {
    for (entry& each : entries) each.undetectable = each.undetectable || each.reports.empty();
  }

  std::vector<entry> entries;
};

/// What is wrong with an entry, if anything. `did_nothing` says which response codes promise that.
inline std::optional<std::string_view> offence_in(const entry& judged,
                                                  bool (*did_nothing)(std::uint8_t)) {
  if (judged.reports.empty()) return "never completed";
  if (judged.reports.size() > 1) return "completed twice";
  const bool is_action = judged.effect == effect::action;
  if (is_action && judged.answers.size() > 1) return "action run twice";
  const result<reply>& report = judged.reports.front();
  if (report && report->response_code == 0) {
    const bool is_true = std::find(judged.answers.begin(), judged.answers.end(), report->data) !=
                         judged.answers.end();
    if (!is_true) return "wrong value";
    return std::nullopt;
  }
  const bool denied =
      report ? did_nothing(report->response_code) : report.error().code() != errc::outcome_unknown;
  if (is_action && denied && !judged.answers.empty()) return "action run, but reported as not run";
  return std::nullopt;
}

}  // namespace hart::campaign

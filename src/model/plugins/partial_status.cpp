#include "model/plugins/partial_status.hpp"

namespace hart::detail {

void partial_status::lacks(status_part part, std::string_view cause) {
  report.alarms_incomplete = report.alarms_incomplete || part.may_hide_alarms;
  add({part.name_if_unknown, health::out_of_specification,
       fmt::format("{} is unknown: {}.", part.subject, cause), "Try again."});
}

void partial_status::add(condition found) {
  if (std::ranges::count(report.conditions, found.name, &condition::name) == 0) {
    report.conditions.push_back(std::move(found));
  }
}

void partial_status::note_failure(status_part part, const error& failure) {
  answered_ =
      answered_ || failure.code() == errc::refused || failure.code() == errc::malformed_reply;
  if (!answered_ || failure.kind() == error_kind::cancelled) throw error{failure};
  lacks(part, failure.what());
}

}  // namespace hart::detail

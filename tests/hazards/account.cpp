#include "hazards/account.hpp"

#include <hart/plant/diff.hpp>

namespace hart::hazards {
namespace {

// Whether `name` is in the list that follows `heading`.
bool is_listed(std::string_view words, std::string_view heading, std::string_view name) {
  const std::size_t start = words.rfind(heading);
  if (start == std::string_view::npos) return false;
  words.remove_prefix(start + heading.size());
  return says(fmt::format("{},", words.substr(0, words.find('.'))), fmt::format(" {},", name));
}

}  // namespace

bool tells_of_left_on(const error& failure) {
  return (failure.code() == errc::not_restored || failure.code() == errc::outcome_unknown) &&
         says(failure.what(), "may still be");
}

bool names_changes(const error& failure, const std::set<std::string>& changes) {
  if (changes.empty()) return true;
  const std::string_view words = failure.what();
  return failure.kind() != error_kind::bad_input && !says(words, "othing was changed") &&
         std::ranges::all_of(changes, [&](const std::string& each) { return says(words, each); });
}

bool names_settings(const result<findings>& outcome, const plant::backup& before,
                    const plant::backup& after) {
  const error failure = outcome.error();
  const std::string_view words = failure.what();
  const auto is_named = [&](const plant::difference& each) {
    // A live value, such as a running controller's output, is stored as no value.
    if (each.old_value.data.index() == 0 || each.new_value.data.index() == 0) return true;
    if (outcome.has_value()) return std::ranges::count(outcome->written, each.setting) != 0;
    return !is_listed(words, "Not written:", each.setting) &&
           (is_listed(words, "Written:", each.setting) ||
            is_listed(words, "Perhaps in part:", each.setting) ||
            is_listed(words, "in the wrong unit:", each.setting));
  };
  return std::ranges::all_of(plant::compare(before, after).differences, is_named);
}

}  // namespace hart::hazards

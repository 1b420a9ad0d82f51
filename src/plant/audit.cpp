#include <hart/model/codec.hpp>
#include <hart/plant/audit.hpp>

#include "model/text/utc.hpp"
#include "plant/safe_file.hpp"

#include <pwd.h>
#include <unistd.h>

#include <random>

namespace hart::plant {
namespace {

std::string user_name() {
  passwd entry{};
  passwd* found = nullptr;
  std::array<char, 4096> strings{};
  ::getpwuid_r(::getuid(), &entry, strings.data(), strings.size(), &found);
  return found == nullptr ? std::to_string(::getuid()) : found->pw_name;
}

std::string outcome_of(const result<std::uint8_t>& ended) {
  if (ended) return *ended == 0 ? "done" : "answered";
  // A write whose reply is lost may have been carried out as well as an action.
  const bool untouched =
      ended.error().kind() == error_kind::bad_input || ended.error().code() == errc::queue_full;
  return untouched ? "not_sent" : "unknown";
}

struct trail {
  std::filesystem::path path;
  std::function<void(const error&)> on_failure;
  std::string user = user_name();

  std::optional<error> append(const audit_intent& intent, const std::string& id,
                              const result<std::uint8_t>* ended) const {
    const value line{value::record{
        {"version", {std::int64_t{audit_format_version}}},
        {"id", {id}},
        {"time", {hart::detail::utc_text()}},
        {"user", {user}},
        {"link", {intent.link}},
        {"device", hart::detail::text_or_null(intent.device)},
        {"address", {intent.address}},
        {"command", {std::int64_t{intent.command}}},
        {"name", hart::detail::text_or_null(intent.name)},
        {"effect", {name_of(intent.effect)}},
        {"values", intent.values},
        {"outcome", {ended == nullptr ? "intended" : outcome_of(*ended)}},
        {"response_code", ended != nullptr && *ended ? value{std::int64_t{**ended}} : value{}},
        {"error", hart::detail::text_or_null(ended == nullptr ? "" : ended->error().what())}}};
    try {
      detail::append_line(path, hart::to_json(line));
      return std::nullopt;
    } catch (const error& cause) {
      error failure{errc::audit_failed, fmt::format("the audit trail failed: {}", cause)};
      if (on_failure) on_failure(failure);
      return failure;
    }
  }
};

}  // namespace

audit_hook audit_to_file(std::filesystem::path path, std::function<void(const error&)> on_failure) {
  return [file = std::make_shared<const trail>(trail{std::move(path), std::move(on_failure)})](
             const audit_intent& intent) -> audit_outcome {
    std::random_device random;
    const std::string id = fmt::format("{:08x}{:08x}", random(), random());
    if (const auto failure = file->append(intent, id, nullptr)) {
      throw error{failure->code(),
                  fmt::format("command {} was not sent, because {}", intent.command, *failure)};
    }
    return
        [file, intent, id](const result<std::uint8_t>& ended) { file->append(intent, id, &ended); };
  };
}

}  // namespace hart::plant

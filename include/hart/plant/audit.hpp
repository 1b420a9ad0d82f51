#pragma once

#include <hart/model/audit.hpp>

#include <filesystem>

namespace hart::plant {

/// The `version` in each line of an audit trail.
inline constexpr unsigned audit_format_version = 1;

/// A hook for `master_options::audit` that appends a JSON line for each intent and each outcome,
/// and waits for the disk. Several programs may share the file. An intent that cannot be written
/// stops its request with `errc::audit_failed`; `on_failure` hears of every line that is lost.
audit_hook audit_to_file(std::filesystem::path path,
                         std::function<void(const error&)> on_failure = {});

}  // namespace hart::plant

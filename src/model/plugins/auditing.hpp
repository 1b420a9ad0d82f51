#pragma once

#include <hart/model/audit.hpp>
#include <hart/model/task.hpp>

namespace hart::detail {

/// Tells `hook` of the intent, awaits `sending`, and tells of its outcome.
task<reply> audited(audit_hook hook, audit_intent intent, task<reply> sending);

}  // namespace hart::detail

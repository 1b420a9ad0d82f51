#include "cli/field_help.hpp"

namespace hart::cli {

std::string usage_of(const field_info& field) {
  return fmt::format(fmt::runtime(field.optional ? "[{}{}]" : "{}{}"), field.name,
                     field.max_items == 0 ? "" : "...");
}

std::string help_of(const field_info& field) {
  return field.allowed + (field.allowed.empty() || field.summary.empty() ? "" : "; ") +
         field.summary;
}

}  // namespace hart::cli

#include <hart/link/counters.hpp>

#include "model/text/counters_text.hpp"

namespace hart {

std::string to_string(const link_counters& counters) { return detail::counters_text(counters); }

}  // namespace hart

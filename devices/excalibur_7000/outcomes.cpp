#include "excalibur_7000/parts.hpp"

#include <cmath>

namespace hart::detail::excalibur {

bool reads_back_as(float written, float held) {
  return std::abs(held - written) <= 1e-5F * std::abs(written);
}

error stopped_half_way(const error& cause, std::string_view changed) {
  std::string message = fmt::format("{}; {}", cause, changed);
  if (const auto code = cause.response_code()) return error::refusal(*code, std::move(message));
  // Bad input promises that nothing changed, and `perform` rewords a time limit.
  const bool keeps_code = cause.kind() != error_kind::bad_input && cause.code() != errc::timed_out;
  return error{keeps_code ? cause.code() : errc::procedure_failed, std::move(message)};
}

}  // namespace hart::detail::excalibur

#include "model/plugins/observation.hpp"

#include "model/plugins/interceptor.hpp"

namespace hart {
namespace {

namespace status_bit {
constexpr std::uint8_t malfunction = 0x80;
constexpr std::uint8_t current_fixed = 0x08;
constexpr std::uint8_t current_saturated = 0x04;
constexpr std::uint8_t other_out_of_limits = 0x02;
constexpr std::uint8_t primary_out_of_limits = 0x01;
}  // namespace status_bit

// Gathers the bits of every status byte that a task is sent.
class status_byte_collector final : public detail::interceptor {
 public:
  explicit status_byte_collector(const session& device) : interceptor{device} {}

  std::uint8_t bits = 0;

 private:
  task<reply> pass(request sent, detail::request_sender onward) override {
    auto sending = onward(std::move(sent));
    reply received = co_await sending;
    bits |= received.device_status;
    co_return received;
  }
};

// A plugin that has marked a value knows better how far to trust it.
void cast_doubt(reading& measured, variable_quality doubt) {
  if (measured.quality.value_or(variable_quality::good) == variable_quality::good) {
    measured.quality = doubt;
  }
}

task<std::vector<reading>> read_marked(session& device, status_byte_collector& heard) {
  std::optional<std::vector<reading>> values;
  co_await heard.around(detail::store(device.plugin().read(device), values));
  detail::mark_by_status_byte(*values, heard.bits);
  co_return std::move(*values);
}

}  // namespace

void detail::mark_by_status_byte(std::vector<reading>& values, std::uint8_t device_status) {
  const auto has = [device_status](std::uint8_t bit) { return (device_status & bit) != 0; };
  for (reading& each : values) {
    const bool is_current = each.name == "loop_current";
    const bool is_primary = each.name == "pv" || each.name == "percent_of_range";
    // The byte does not say which other variable it means, but a variable's own status does.
    const bool may_be_other =
        !each.quality && (each.name == "sv" || each.name == "tv" || each.name == "qv");
    if (has(status_bit::malfunction)) {
      cast_doubt(each, variable_quality::bad);
    } else if (is_current && has(status_bit::current_fixed)) {
      cast_doubt(each, variable_quality::fixed);
    } else if ((is_current && has(status_bit::current_saturated)) ||
               (is_primary && has(status_bit::primary_out_of_limits)) ||
               (may_be_other && has(status_bit::other_out_of_limits))) {
      cast_doubt(each, variable_quality::poor);
    }
  }
}

void detail::mark_by_status(std::vector<reading>& values, const status_report& status) {
  const bool failed = status.category() == health::failure;
  // The status does not say which variable is simulated or under test.
  if (!failed && !status.has("variable_simulated") && !status.has("function_check")) return;
  for (reading& each : values) {
    cast_doubt(each, failed ? variable_quality::bad : variable_quality::poor);
  }
}

const condition* detail::why_no_values(const status_report& status) {
  const auto found = std::ranges::find_if(status.conditions, [](const condition& each) {
    return each.name == values_refused || each.name == values_unknown;
  });
  return found == status.conditions.end() ? nullptr : &*found;
}

task<observation> detail::observe_values(session& device, status_report status) {
  status_byte_collector heard{device};
  result<std::vector<reading>> values = co_await attempt_anything(read_marked(device, heard));
  observation seen{std::move(status), {}};
  // Some devices set the bit for a mere reminder, which their status has then explained.
  if ((heard.bits & status_bit::malfunction) != 0 && seen.status.category() == health::good) {
    seen.status.conditions.push_back({"malfunction", health::failure,
                                      "The device reports a malfunction with its values.",
                                      "Read its status again."});
    seen.status.alarms_incomplete = true;
  }
  if (values.has_value()) {
    seen.values = std::move(*values);
    mark_by_status(seen.values, seen.status);
    co_return seen;
  }
  co_await throw_if_interrupted();
  const bool refused = values.error().code() == errc::refused;
  seen.status.conditions.push_back(
      {refused ? values_refused : values_unknown, health::out_of_specification,
       fmt::format("The values are missing: {}.", values.error()), "Try again."});
  co_return seen;
}

task<std::vector<reading>> session::readings() {
  status_byte_collector heard{*this};
  co_return co_await read_marked(*this, heard);
}

task<observation> session::observe() {
  status_report status = co_await plugin().status(*this);
  auto reading_on = detail::observe_values(*this, std::move(status));
  co_return co_await reading_on;
}

}  // namespace hart

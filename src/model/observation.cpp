#include "model/interceptor.hpp"

namespace hart {
namespace {

// Notes whether any reply to a task has "malfunction" in its status byte.
class malfunction_spotter final : public detail::interceptor {
 public:
  explicit malfunction_spotter(const session& device) : interceptor{device} {}

  bool spotted = false;

 private:
  task<reply> pass(request sent, detail::request_sender onward) override {
    constexpr std::uint8_t malfunction = 0x80;
    auto sending = onward(std::move(sent));
    reply received = co_await sending;
    spotted = spotted || (received.device_status & malfunction) != 0;
    co_return received;
  }
};

void mark_doubt(std::vector<reading>& values, variable_quality doubt) {
  for (reading& each : values) {
    if (each.quality.value_or(variable_quality::good) == variable_quality::good) {
      each.quality = doubt;
    }
  }
}

}  // namespace

task<std::vector<reading>> session::readings() {
  malfunction_spotter spotter{*this};
  std::optional<std::vector<reading>> values;
  co_await spotter.around(detail::store(plugin().read(*this), values));
  if (spotter.spotted) mark_doubt(*values, variable_quality::bad);
  co_return std::move(*values);
}

task<observation> session::observe() {
  observation seen;
  seen.status = co_await plugin().status(*this);
  result<std::vector<reading>> values = co_await attempt(readings());
  if (values.has_error()) {
    co_await throw_if_interrupted();
    const bool refused = values.error().code() == errc::refused;
    seen.status.conditions.push_back(
        {refused ? "values_refused" : "values_unknown", health::out_of_specification,
         fmt::format("The values are missing: {}.", values.error()), "Try again."});
    co_return seen;
  }
  seen.values = std::move(*values);
  co_return seen;
}

}  // namespace hart

#pragma once

#include <hart/link/counters.hpp>
#include <hart/master/discovery.hpp>
#include <hart/master/options.hpp>
#include <hart/modbus/counters.hpp>
#include <hart/modbus/options.hpp>
#include <hart/model/device_choice.hpp>
#include <hart/model/session.hpp>

#include "transport/engine_base.hpp"

namespace hart::modbus::detail {
class engine;
}

namespace hart::detail {

class engine;

/// Errors: throws bad input unless some device on a link of this protocol could match.
void check_choice(const device_choice& wanted, protocol spoken, const registry& plugins);

/// A HART loop or a Modbus bus behind one face. Copies share the link, and its tasks keep it alive.
class either_link {
 public:
  /// Opens nothing yet. With `any_thread`, the last copy may be dropped off the scheduler.
  /// Errors: throws `errc::invalid_link`.
  either_link(const std::shared_ptr<scheduler>& clock, std::string_view link,
              master_options options, bool any_thread = false);
  either_link(const std::shared_ptr<scheduler>& clock, std::string_view link,
              modbus::master_options options, bool any_thread = false);

  [[nodiscard]] hart::protocol protocol() const noexcept;
  [[nodiscard]] engine_base& base() const noexcept;

  /// The address of a device that is chosen by nothing.
  [[nodiscard]] unsigned first_address() const noexcept { return loop_ ? 0 : 1; }

  /// Errors: those of `check_choice`, with nothing sent; those of `client::identify`.
  [[nodiscard]] task<std::shared_ptr<session>> find(device_choice wanted) const;

  [[nodiscard]] task<std::vector<scan_result>> scan(scan_range range) const;

  /// Errors: `errc::invalid_link` on Modbus, which has no bursts.
  [[nodiscard]] task<> listen(burst_handler on_burst, duration span) const;

  /// To a Modbus unit that need not be known. Errors: `errc::invalid_link` on HART.
  [[nodiscard]] task<reply> transact(unsigned unit, request sent) const;

  [[nodiscard]] std::variant<link_counters, modbus::link_counters> counters() const;

 private:
  std::shared_ptr<engine> loop_;
  std::shared_ptr<modbus::detail::engine> bus_;
};

}  // namespace hart::detail

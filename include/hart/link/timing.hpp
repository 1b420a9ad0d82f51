#pragma once

#include <hart/frame/frame.hpp>
#include <hart/model/scheduler.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <ratio>

/// The times that the token-passing protocol sets at 1200 bit/s.
namespace hart::timing {

/// How long `count` characters of 11 bits take, rounded up.
constexpr duration characters(std::size_t count) noexcept {
  using character_times = std::chrono::duration<std::int64_t, std::ratio<11, 1200>>;
  return std::chrono::ceil<duration>(character_times{static_cast<std::int64_t>(count)});
}

/// HOLD, 18.3 ms: a master whose turn has come must start to send within this.
inline constexpr duration hold = characters(2);

/// RT2, 73.3 ms: the pause that leaves the other master its turn.
inline constexpr duration link_grant = characters(8);

/// STO, 256.7 ms: a device must start its reply within this.
inline constexpr duration device_timeout = characters(28);

/// RT1, 302.5 ms or 375.8 ms: the silence after which the line is free and a reply overdue.
constexpr duration link_quiet(master_role role) noexcept {
  return characters(role == master_role::primary ? 33 : 41);
}

}  // namespace hart::timing

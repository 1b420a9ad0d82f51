#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/effect.hpp>
#include <hart/model/format.hpp>

#include <cstdint>

namespace hart {

/// An encoded request, without its address.
struct request {
  std::uint16_t command = 0;  ///< Numbers above 255 travel inside command 31.
  bytes data;
  hart::effect effect = effect::action;
  bool secret = false;  ///< The data or its reply holds a password: keep both out of any trace.
};

/// An undecoded reply or burst. A refusal is a reply too.
struct reply {
  std::uint16_t command = 0;
  std::uint8_t response_code = 0;
  std::uint8_t device_status = 0;
  bytes data;  ///< What follows the status bytes and any 16-bit command number.
};

/// Its number, effect and data; asterisks for data that is secret.
std::string to_string(const request& shown);

/// Its number, status bytes and length. The data is left out, as it may hold a password.
std::string to_string(const reply& shown);

}  // namespace hart

template <>
struct fmt::formatter<hart::request> : hart::detail::to_string_formatter<hart::request> {};

template <>
struct fmt::formatter<hart::reply> : hart::detail::to_string_formatter<hart::reply> {};

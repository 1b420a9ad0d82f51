#pragma once

#include <hart/modbus/frame.hpp>
#include <hart/model/call.hpp>
#include <hart/model/session.hpp>

// The replies to a program's own requests, as records in the words of an explained frame.
namespace hart::analysis {

/// A record with the keys of `hartctl call --json`. Of a secret request it shows only the fields of
/// the reply. `call` is from `prepare_call`.
value explain_result(const prepared_call& call, const call_result& outcome,
                     const device_identity& device);

/// A request for any HART command or Modbus function. It counts as an action, unless it is one of
/// the Modbus functions 1 to 4, which read; on HART, `prepare_raw` knows better.
/// Errors: throws bad input if the number or the data does not fit in a frame.
request raw_request(protocol spoken, std::uint16_t number, bytes data);

/// The reply to a raw request.
struct raw_outcome {
  value record;                    ///< With the keys of `hartctl raw --json`.
  std::optional<error> refusal{};  ///< Set if the device did not carry the request out.
};

/// For HART. The data is left out if it may hold a password, by the plugin of `call` or by the one
/// in `plugins` for that type of device.
raw_outcome explain_reply(const prepared_call& call, const reply& received,
                          const device_identity& device, const registry& plugins);

/// For Modbus.
raw_outcome explain_reply(const request& sent, const reply& received, modbus::unit_address unit);

/// The record, on one line.
inline std::string to_string(const raw_outcome& shown) { return to_string(shown.record); }

}  // namespace hart::analysis

template <>
struct fmt::formatter<hart::analysis::raw_outcome>
    : hart::detail::to_string_formatter<hart::analysis::raw_outcome> {};

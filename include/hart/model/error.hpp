#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/format.hpp>

#include <boost/describe/enum.hpp>
#include <boost/system/error_code.hpp>
#include <boost/system/result.hpp>

#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <type_traits>

namespace hart {

using boost::system::error_code;

/// Why an operation failed. The hundreds group the codes by `error_kind`.
enum class errc {
  invalid_link = 100,  ///< The link string or one of its options is wrong.
  invalid_value,       ///< A value is missing, malformed or not among those allowed.
  value_too_small,
  value_too_large,
  unknown_name,  ///< No such command, field, procedure or device name.
  wrong_device,  ///< The command or plugin belongs to another type of device.
  read_only,     ///< The link was opened for reading only.
  audit_failed,  ///< The audit trail could not be written, so the request was not sent.

  port_not_found = 200,
  port_denied,
  port_in_use,
  port_unsuitable,  ///< Not a serial port, or it did not keep a setting.
  port_lost,        ///< Unplugged or hung up while open.
  no_reply,
  damaged_reply,
  damaged_request,  ///< The device reported a communication error.
  malformed_reply,  ///< The frame was whole, but its data does not fit the command.
  duplicate_master,
  line_busy,  ///< The line never fell quiet for long enough to send.
  queue_full,
  timed_out,
  closed,
  unknown_host,
  connection_refused,  ///< Or the host could not be reached in time.
  connection_lost,
  session_refused,  ///< A HART-IP server is full, or would not open a session.
  wrong_key,

  refused = 300,  ///< The device answered with an error code: see `error::response_code`.
  device_busy,    ///< The device was still busy when the time limit passed.
  procedure_failed,
  not_restored,  ///< Something that a procedure switched on may still be on: the message says what.

  outcome_unknown = 400,  ///< An action was sent, and may or may not have been carried out.

  cancelled = 500,
};
BOOST_DESCRIBE_ENUM(errc, invalid_link, invalid_value, value_too_small, value_too_large,
                    unknown_name, wrong_device, read_only, audit_failed, port_not_found,
                    port_denied, port_in_use, port_unsuitable, port_lost, no_reply, damaged_reply,
                    damaged_request, malformed_reply, duplicate_master, line_busy, queue_full,
                    timed_out, closed, unknown_host, connection_refused, connection_lost,
                    session_refused, wrong_key, refused, device_busy, procedure_failed,
                    not_restored, outcome_unknown, cancelled)

/// What a failure means for the caller.
enum class error_kind : std::uint8_t {
  bad_input = 1,    ///< Nothing was changed.
  link_failure,     ///< The link failed, nothing answered, or the reply made no sense.
  refusal,          ///< The device refused, or a procedure failed.
  outcome_unknown,  ///< Look at the device before trying again.
  cancelled,
};
BOOST_DESCRIBE_ENUM(error_kind, bad_input, link_failure, refusal, outcome_unknown, cancelled)

/// Makes `errc` usable wherever an `error_code` is.
error_code make_error_code(errc code) noexcept;

/// A failure with a message for people. Thrown by the throwing forms, and held by `result`.
class error : public std::exception {
 public:
  /// No failure: what `result::error()` gives when there is a value.
  error() = default;

  /// `message` says what happened and what to try; without one, the code's own text is used.
  explicit error(errc code, std::string message = {});

  error(const error& other);
  error(error&& other) noexcept;
  error& operator=(const error& other);
  error& operator=(error&& other) noexcept;
  ~error() override;

  /// A refusal by the device, with any data that came with it.
  static error refusal(std::uint8_t response_code, std::string message, bytes data = {});

  /// The cause; 0, which is no enumerator, if there is no failure.
  [[nodiscard]] errc code() const noexcept { return code_; }

  /// The group that `code` lies in; 0 if there is no failure.
  [[nodiscard]] error_kind kind() const noexcept;
  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

  /// The device's response code, if it refused.
  [[nodiscard]] std::optional<std::uint8_t> response_code() const noexcept {
    return response_code_;
  }

  /// The data that came with a refusal; usually none.
  [[nodiscard]] byte_view data() const noexcept { return data_; }

 private:
  errc code_{};
  std::string message_;
  std::optional<std::uint8_t> response_code_;
  bytes data_;
};

/// A value or an `error`. `value()` throws the error if there is no value.
template <class T>
using result = boost::system::result<T, error>;

/// Called by `result::value()`.
[[noreturn]] void throw_exception_from_error(const error& failure, const boost::source_location&);

/// The text of `what()`, for fmt.
inline std::string to_string(const error& failure) { return failure.what(); }

}  // namespace hart

template <>
struct boost::system::is_error_code_enum<hart::errc> : std::true_type {};

template <>
struct fmt::formatter<hart::error> : hart::detail::to_string_formatter<hart::error> {};

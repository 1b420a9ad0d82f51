#include <hart/model/error.hpp>

#include <utility>

namespace hart {
namespace {

const char* message_of(errc code) noexcept {
  switch (code) {
    case errc::invalid_link:
      return "the link string is not valid";
    case errc::invalid_value:
      return "a value is not valid";
    case errc::value_too_small:
      return "a value is below its limit";
    case errc::value_too_large:
      return "a value is above its limit";
    case errc::unknown_name:
      return "the name is not known";
    case errc::wrong_device:
      return "this belongs to another type of device";
    case errc::read_only:
      return "the link is read-only, so nothing was sent";
    case errc::audit_failed:
      return "the audit trail could not be written";
    case errc::port_not_found:
      return "the port does not exist: check that the modem is plugged in";
    case errc::port_denied:
      return "no permission to open the port: join the group that owns it";
    case errc::port_in_use:
      return "the port is in use: close the program that holds it";
    case errc::port_unsuitable:
      return "the port cannot be set up as a serial line";
    case errc::port_lost:
      return "the port was lost: check that the modem is still plugged in";
    case errc::no_reply:
      return "no reply: check loop power, the loop resistor and the address";
    case errc::damaged_reply:
      return "the reply was damaged: check the wiring and look for noise";
    case errc::damaged_request:
      return "the device received the request damaged: check the wiring";
    case errc::malformed_reply:
      return "the reply does not fit the command";
    case errc::duplicate_master:
      return "another master on the loop has the same role";
    case errc::line_busy:
      return "the line never fell quiet: look for noise or a stuck modem";
    case errc::queue_full:
      return "too many requests are waiting for the link";
    case errc::timed_out:
      return "the time limit passed";
    case errc::closed:
      return "the link is closed";
    case errc::unknown_host:
      return "the host is unknown: check its spelling";
    case errc::connection_refused:
      return "the connection was refused: check the address and port";
    case errc::connection_lost:
      return "the connection was lost";
    case errc::session_refused:
      return "the server would not open a session";
    case errc::wrong_key:
      return "the secure handshake failed: check the key and its identity";
    case errc::refused:
      return "the device refused the request";
    case errc::device_busy:
      return "the device stayed busy: try again later";
    case errc::procedure_failed:
      return "the procedure failed";
    case errc::not_restored:
      return "something that the procedure switched on may still be on";
    case errc::outcome_unknown:
      return "the action may have been carried out: check the device";
    case errc::cancelled:
      return "cancelled";
  }
  return "unknown error";
}

// Boost keeps the destructor of a category protected and non-virtual on purpose.
class category final : public boost::system::error_category {  // NOLINT(*-virtual-class-destructor)
 public:
  [[nodiscard]] const char* name() const noexcept override { return "hart"; }
  [[nodiscard]] std::string message(int code) const override {
    return message_of(static_cast<errc>(code));
  }
};

}  // namespace

error_code make_error_code(errc code) noexcept {
  static const category instance{};
  return {static_cast<int>(code), instance};
}

error::error(errc code, std::string message)
    : code_{code}, message_{message.empty() ? message_of(code) : std::move(message)} {}

error::error(const error& other) = default;
error::error(error&& other) noexcept = default;
error& error::operator=(const error& other) = default;
error& error::operator=(error&& other) noexcept = default;
error::~error() = default;

error error::refusal(std::uint8_t response_code, std::string message, bytes data) {
  error failure{errc::refused, std::move(message)};
  failure.response_code_ = response_code;
  failure.data_ = std::move(data);
  return failure;
}

error_kind error::kind() const noexcept {
  return static_cast<error_kind>(static_cast<int>(code_) / 100);
}

void throw_exception_from_error(const error& failure, const boost::source_location& /*where*/) {
  throw failure;
}

}  // namespace hart

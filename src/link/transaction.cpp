#include "link/transaction.hpp"

#include "frame/layout.hpp"
#include "model/text/unknown_outcome.hpp"

#include <array>
#include <string_view>
#include <utility>

namespace hart::detail {
namespace {

std::string communication_error_in_words(std::uint8_t status) {
  constexpr std::array<std::pair<unsigned, std::string_view>, 5> causes{{{0x40, "parity"},
                                                                         {0x20, "overrun"},
                                                                         {0x10, "framing"},
                                                                         {0x08, "checksum"},
                                                                         {0x02, "overflow"}}};
  std::string words = fmt::format("status 0x{:02X}", status);
  for (const auto& [bit, name] : causes) {
    if ((status & bit) != 0) words += fmt::format(", {}", name);
  }
  return words;
}

// A device found by broadcast answers from the broadcast address or from its own.
bool address_matches(const address& asked, const address& answering) {
  const auto* id = std::get_if<unique_id>(&asked);
  if (id != nullptr && *id == broadcast_address) {
    return std::holds_alternative<unique_id>(answering);
  }
  return asked == answering;
}

// A refusal of command 31 may leave out the 16-bit number.
bool command_matches(const frame_view& asked, const frame_view& answer) noexcept {
  if (asked.command_byte() != answer.command_byte()) return false;
  return asked.command() == answer.command() ||
         (answer.payload().empty() && answer.response_code() != 0);
}

}  // namespace

bool says_request_was_missed(const frame_view& answer) noexcept {
  constexpr unsigned known_causes = 0x7A;
  const unsigned causes = answer.response_code() & 0x7FU;
  return causes != 0 && (causes & ~known_causes) == 0 && answer.data().empty();
}

transaction::transaction(const frame_envelope& envelope, const request& content, unsigned retries)
    : wire_bytes_{encode_request(envelope, content)},
      command_{content.command},
      effect_{content.effect},
      retries_{retries} {}

frame_view transaction::frame() const noexcept { return *inspect_frame(wire_bytes_).frame(); }

bool transaction::is_answered_by(const frame_view& answer) const {
  return answer.master() == frame().master() && is_answered_for_any_master_by(answer);
}

bool transaction::is_answered_for_any_master_by(const frame_view& answer) const {
  const frame_view asked = frame();
  return answer.type() == frame_type::reply && address_matches(asked.address(), answer.address()) &&
         command_matches(asked, answer);
}

bool transaction::could_take_reply_of(const transaction& earlier) const {
  const frame_view mine = frame();
  const frame_view theirs = earlier.frame();
  return mine.command_byte() == theirs.command_byte() &&
         (address_matches(mine.address(), theirs.address()) ||
          address_matches(theirs.address(), mine.address()));
}

reply transaction::read(const frame_view& answer) const {
  // Whoever spells out command 31 with its number gets the number back in the same place.
  const byte_view data = command_ == layout::extended_command ? answer.payload() : answer.data();
  return {command_, answer.response_code(), answer.device_status(),
          bytes(data.begin(), data.end())};
}

void transaction::on_damaged_reply(frame_fault fault) {
  symptom_ = {errc::damaged_reply, to_string(fault)};
}

void transaction::on_communication_error(const frame_view& answer) {
  symptom_ = {errc::damaged_request, communication_error_in_words(answer.response_code())};
  if (says_request_was_missed(answer)) {
    ++ignored_tries_;
  } else if (answer.data().empty()) {
    symptom_.detail += "; that status is not a known one, so the device may have acted";
  } else {
    symptom_.detail += "; data came with it, so the device may have acted";
  }
}

bool transaction::may_resend() const noexcept {
  return tries_ <= retries_ && !outcome_is_unknown();
}

error transaction::failure() const {
  const std::string device = in_words(frame().address());
  const std::string tries = fmt::format("{} {}", tries_, tries_ == 1 ? "try" : "tries");
  if (symptom_.code == errc::damaged_reply) {
    return error{symptom_.code,
                 fmt::format("only a damaged reply from {} after {} ({}): check the wiring, look "
                             "for noise, and see that no two devices share the address",
                             device, tries, symptom_.detail)};
  }
  if (symptom_.code == errc::damaged_request) {
    return error{symptom_.code,
                 fmt::format("{} reported a communication error after {} ({}): check the wiring "
                             "and the modem's RTS timing",
                             device, tries, symptom_.detail)};
  }
  return error{errc::no_reply, fmt::format("no reply from {} after {}: check loop power and the "
                                           "250 ohm resistor, or run `hartctl scan`",
                                           device, tries)};
}

error transaction::told_by_effect(error cause) const {
  if (!outcome_is_unknown()) return cause;
  return unknown_outcome(command_, cause);
}

bool transaction::outcome_is_unknown() const noexcept {
  return effect_ == effect::action && may_have_arrived();
}

}  // namespace hart::detail

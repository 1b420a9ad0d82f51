#include "analysis/frames/status.hpp"

#include <hart/commands/codes.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/modbus/frame.hpp>

namespace hart::analysis {
namespace {

struct status_byte {
  flags<device_status> status;

  void describe(fields& field) { field("device_status", status); }
};

}  // namespace

std::string meaning_of(const any_command* known, std::uint8_t code) {
  const auto own = known == nullptr ? std::nullopt : known->info.meaning_of(code);
  return own ? std::string{*own} : standard_meaning(code);
}

void add_status(value::record& members, const any_command* known, std::uint8_t code,
                std::uint8_t status) {
  members.push_back({"response_code", {std::int64_t{code}}});
  members.push_back({"response", {meaning_of(known, code)}});
  // After a communication error the second byte says nothing.
  members.push_back(
      {"device_status", is_communication_error(code)
                            ? value{}
                            : *hart::to_value(status_byte{{status}}).find("device_status")});
}

void add_modbus_status(value::record& members, std::uint8_t code) {
  members.push_back({"response_code", {std::int64_t{code}}});
  members.push_back(
      {"response", {code == 0 ? standard_meaning(code) : modbus::exception_meaning(code)}});
  members.push_back({"device_status", {}});
}

}  // namespace hart::analysis

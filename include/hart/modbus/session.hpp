#pragma once

#include <hart/modbus/requests.hpp>
#include <hart/model/session.hpp>
#include <hart/transport/serial_settings.hpp>

namespace hart::modbus {

/// One unit on a bus, as a task sees it. `transact` takes the requests of `requests.hpp`.
///
/// A typed command's number is its first holding register. One without request data reads
/// `command_info::registers` of them; one with data writes it, and its reply is that data.
class unit_session : public session {
 public:
  /// Holding registers as a block. After exception 02 or 03 they are read singly, in ascending
  /// order; if that works, this session goes on so. Errors: `errc::refused`, and as `session`.
  virtual task<registers> read(std::uint16_t first, std::size_t count) = 0;

  /// Holding registers, singly by function 06 and in ascending order. Errors: as `read`.
  virtual task<> write(std::uint16_t first, registers contents, effect risk) = 0;

  /// What a typed command does unless its plugin has a `carry_out`, which may call this in turn.
  /// An exception comes back as the reply's response code.
  virtual task<reply> access_registers(const command_info& command, request sent) = 0;

  /// The bus's present settings; empty if the master cannot change them, as behind `tcp://`.
  [[nodiscard]] virtual std::optional<serial_settings> line() const = 0;

  /// From now on this session talks to another unit, which `identity().address` then gives.
  virtual void follow(unit_address unit) = 0;

  /// Changes the speed and format of the whole bus, once no request is under way.
  /// Errors: those of `byte_stream::reconfigure`.
  virtual task<> follow(serial_settings line) = 0;
};

/// The same session, with access to its registers.
/// Errors: throws `errc::wrong_device` if `device` is not on a Modbus link.
unit_session& as_unit(session& device);

}  // namespace hart::modbus

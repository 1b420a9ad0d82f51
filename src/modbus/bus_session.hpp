#pragma once

#include <hart/modbus/session.hpp>

#include "modbus/engine.hpp"

namespace hart::modbus::detail {

/// One unit of an engine's bus, taken to be of a plugin's type.
class bus_session final : public unit_session {
 public:
  /// With `probe`, requests are probes until one has been answered.
  bus_session(std::shared_ptr<engine> link, unit_address unit,
              std::shared_ptr<const hart::plugin> bound, bool probe);

  [[nodiscard]] const device_identity& identity() const noexcept override { return identity_; }
  [[nodiscard]] const hart::plugin& plugin() const noexcept override { return *plugin_; }
  [[nodiscard]] scheduler& clock() const noexcept override { return link_->clock(); }
  [[nodiscard]] std::optional<serial_settings> line() const override { return link_->line(); }

  task<reply> transact(request sent) override;
  task<registers> read(std::uint16_t first, std::size_t count) override;
  task<> write(std::uint16_t first, registers contents, effect risk) override;
  task<reply> access_registers(const command_info& command, request sent) override;
  void follow(unit_address unit) override;
  task<> follow(serial_settings line) override { return link_->reconfigure(line); }

  /// Whether the unit has ever replied, if only with an exception.
  [[nodiscard]] bool answered() const noexcept { return answered_; }

 protected:
  task<reply> send(const command_info& command, request sent) override {
    return access_registers(command, std::move(sent));
  }
  [[nodiscard]] bool is_refusal(std::uint8_t code) const noexcept override { return code != 0; }
  [[nodiscard]] std::string standard_meaning(std::uint8_t code) const override {
    return exception_meaning(code);
  }

 private:
  task<registers> read_block(std::uint16_t first, std::size_t count, effect risk, bool secret);
  task<> write_each(std::uint16_t first, registers contents, effect risk, bool secret);
  task<registers> access(request sent, std::uint16_t first);

  std::shared_ptr<engine> link_;
  std::shared_ptr<const hart::plugin> plugin_;
  unit_address unit_;
  device_identity identity_;
  bool probe_;
  bool answered_ = false;
  bool singly_ = false;
};

/// Errors: throws unless `unit` is from 1 to 247.
void check_unit(unit_address unit);

}  // namespace hart::modbus::detail

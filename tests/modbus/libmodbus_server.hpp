#pragma once

#include "transport/posix_descriptor.hpp"

#include <fcntl.h>
#include <modbus.h>

#include <array>
#include <atomic>
#include <cstdlib>
#include <thread>

namespace hart::test {

using libmodbus_context = std::unique_ptr<modbus_t, decltype(&modbus_free)>;

/// Unit 1, served by libmodbus on a pseudo-terminal from a thread of its own. It has 200 holding
/// registers that start as 0xFF00 plus their address, as many input registers from 0x1000, and
/// 16 coils.
class libmodbus_server {
 public:
  /// `before_reply` runs on that thread.
  explicit libmodbus_server(std::function<void()> before_reply = [] {}) {
    std::array<char, 64> name{};
    if (::unlockpt(near_.get()) != 0 || ::ptsname_r(near_.get(), name.data(), name.size()) != 0) {
      throw std::runtime_error{"there is no pseudo-terminal to be had"};
    }
    path_ = name.data();
    far_ = hart::detail::descriptor{::open(name.data(), O_RDWR | O_NOCTTY)};
    for (int address = 0; address < size; ++address) {
      map_->tab_registers[address] = static_cast<std::uint16_t>(0xFF00 + address);
      map_->tab_input_registers[address] = static_cast<std::uint16_t>(0x1000 + address);
    }
    modbus_set_slave(context_.get(), 1);
    modbus_set_socket(context_.get(), near_.get());
    modbus_set_indication_timeout(context_.get(), 0, 50'000);
    thread_ = std::thread{[this, hook = std::move(before_reply)] { serve(hook); }};
  }
  libmodbus_server(const libmodbus_server&) = delete;
  libmodbus_server& operator=(const libmodbus_server&) = delete;
  ~libmodbus_server() { stop(); }

  [[nodiscard]] const std::string& path() const { return path_; }

  /// Gives what the server holds at the end.
  const modbus_mapping_t& stop() {
    stopping_ = true;
    if (thread_.joinable()) thread_.join();
    return *map_;
  }

 private:
  static constexpr int size = 200;

  void serve(const std::function<void()>& before_reply) {
    std::array<std::uint8_t, MODBUS_RTU_MAX_ADU_LENGTH> heard{};
    while (!stopping_) {
      const int length = modbus_receive(context_.get(), heard.data());
      if (length <= 0) continue;
      before_reply();
      modbus_reply(context_.get(), heard.data(), length, map_.get());
    }
  }

  hart::detail::descriptor near_{::posix_openpt(O_RDWR | O_NOCTTY)};
  hart::detail::descriptor far_;  // Held open, or the near end would hang up between clients.
  std::string path_;
  libmodbus_context context_{modbus_new_rtu("unopened", 9600, 'N', 8, 1), modbus_free};
  std::unique_ptr<modbus_mapping_t, decltype(&modbus_mapping_free)> map_{
      modbus_mapping_new(16, 0, size, size), modbus_mapping_free};
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace hart::test

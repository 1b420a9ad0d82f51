#include "transport/posix_port_setup.hpp"

#include <hart/model/text.hpp>

#include "transport/posix_descriptor.hpp"

#include <fmt/format.h>
#include <grp.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <utility>
#include <vector>

namespace hart::detail {
namespace {

speed_t speed_code(unsigned baud) {
  constexpr std::array<std::pair<unsigned, speed_t>, 13> speeds{{{300, B300},
                                                                 {600, B600},
                                                                 {1200, B1200},
                                                                 {1800, B1800},
                                                                 {2400, B2400},
                                                                 {4800, B4800},
                                                                 {9600, B9600},
                                                                 {19200, B19200},
                                                                 {38400, B38400},
                                                                 {57600, B57600},
                                                                 {115200, B115200},
                                                                 {230400, B230400},
                                                                 {460800, B460800}}};
  std::vector<unsigned> offered;
  for (const auto& [rate, code] : speeds) {
    if (rate == baud) return code;
    offered.push_back(rate);
  }
  throw error{errc::invalid_link, fmt::format("a port cannot run at {} bit/s: choose one of {}",
                                              baud, fmt::join(offered, ", "))};
}

std::string cure_for_denial(const std::string& path) {
  struct stat status{};
  group owner{};
  group* found = nullptr;
  std::array<char, 4096> strings{};
  if (::stat(path.c_str(), &status) == 0 && (status.st_mode & S_IRGRP) != 0 && status.st_gid != 0) {
    ::getgrgid_r(status.st_gid, &owner, strings.data(), strings.size(), &found);
  }
  if (found == nullptr) return "ask for read and write access, usually through the group dialout";
  return fmt::format("join its group with `sudo usermod -aG {} $USER`, then log in again",
                     printable(found->gr_name));
}

}  // namespace

termios mode_for(const serial_settings& settings) {
  if (settings.stop_bits != 1 && settings.stop_bits != 2) {
    throw error{errc::invalid_link,
                fmt::format("a port has 1 or 2 stop bits, not {}", settings.stop_bits)};
  }
  termios mode{};
  mode.c_iflag = INPCK | PARMRK;
  mode.c_cflag = CS8 | CREAD | CLOCAL;
  if (settings.parity != parity::none) mode.c_cflag |= PARENB;
  if (settings.parity == parity::odd) mode.c_cflag |= PARODD;
  if (settings.stop_bits == 2) mode.c_cflag |= CSTOPB;
  // Hanging up on close drops RTS, which would leave an inverted key switched on.
  if (!settings.rts || settings.polarity == rts_polarity::normal) mode.c_cflag |= HUPCL;
  // With a minimum of one byte, a read of none can only mean that the port has hung up.
  mode.c_cc[VMIN] = 1;
  ::cfsetspeed(&mode, speed_code(settings.baud));
  return mode;
}

std::optional<std::string_view> setting_not_kept(const termios& wanted, const termios& kept) {
  const tcflag_t changed = wanted.c_cflag ^ kept.c_cflag;
  if (::cfgetospeed(&wanted) != ::cfgetospeed(&kept)) return "speed";
  if ((changed & CSIZE) != 0) return "data bits";
  if ((changed & (PARENB | PARODD | CMSPAR)) != 0) return "parity";
  if ((changed & CSTOPB) != 0) return "stop bits";
  if ((changed & CRTSCTS) != 0) return "flow control";
  if (((wanted.c_iflag ^ kept.c_iflag) & (INPCK | PARMRK)) != 0) return "parity checking";
  return std::nullopt;
}

error open_failure(const std::string& path, int number) {
  const std::string name = in_quotes(path);
  switch (number) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
      return error{errc::port_not_found,
                   fmt::format("port {} does not exist: check that the modem is plugged in, and "
                               "look for its name in /dev/serial/by-id",
                               name)};
    case EACCES:
    case EPERM:
      return error{errc::port_denied,
                   fmt::format("no permission to open port {}: {}", name, cure_for_denial(path))};
    case EBUSY:
    case EWOULDBLOCK:
      return error{errc::port_in_use,
                   fmt::format("port {} is in use: close the program that holds it, which "
                               "`fuser -v` names",
                               name)};
    default:
      return error{errc::port_unsuitable,
                   fmt::format("cannot open port {} ({}): check its name, and that the modem is "
                               "plugged in",
                               name, system_message(number))};
  }
}

error not_a_port(const std::string& path) {
  return error{errc::port_unsuitable,
               fmt::format("{} is not a serial port: give the modem's port, such as /dev/ttyUSB0",
                           in_quotes(path))};
}

}  // namespace hart::detail

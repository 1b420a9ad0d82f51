#include <hart/model/text.hpp>

#include "transport/posix_descriptor.hpp"
#include "transport/posix_port_setup.hpp"
#include "transport/serial_device.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <cerrno>

namespace hart {
namespace detail {
namespace {

bool is_pseudo_terminal(dev_t device) {
  return major(device) >= UNIX98_PTY_SLAVE_MAJOR &&
         major(device) < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

// /dev/tty, /dev/console, /dev/ptmx and the virtual consoles pass for terminals too.
bool is_console(dev_t device) {
  constexpr unsigned first_serial_minor = 64;
  return major(device) == TTYAUX_MAJOR ||
         (major(device) == TTY_MAJOR && minor(device) < first_serial_minor);
}

// EPIPE is a USB adapter's way to refuse a request.
bool means_unsupported(int number) {
  return number == ENOTTY || number == EINVAL || number == EOPNOTSUPP || number == EPIPE;
}

class linux_serial_device final : public serial_device {
 public:
  linux_serial_device(scheduler& loop, std::string path, const serial_settings& settings)
      : path_{std::move(path)},
        settings_{settings},
        mode_{mode_for(settings)},
        watch_{make_read_watch(loop)} {}
  ~linux_serial_device() override { close(); }

  [[nodiscard]] const std::string& path() const noexcept override { return path_; }

  void open(std::function<void()> on_readable) override {
    port_ = open_locked();
    try {
      set_mode(settings_, mode_);
      if (settings_.rs485) hand_direction_to_kernel();
      if (!pseudo_terminal_) claim_hardware();
      ::tcflush(port_.get(), TCIFLUSH);
      watch_->start(port_, std::move(on_readable));
    } catch (const error&) {
      close();
      throw;
    }
  }

  void reconfigure(const serial_settings& wanted) override {
    try {
      const termios mode = mode_for(wanted);
      if (port_) set_mode(wanted, mode);
      settings_ = wanted;
      mode_ = mode;
    } catch (const error& cause) {
      if (port_) set_mode(settings_, mode_);
      throw error{errc::port_unsuitable, cause.what()};
    }
  }

  void close() noexcept override {
    if (!port_) return;
    watch_->stop();
    if (!pseudo_terminal_) {
      ::tcflush(port_.get(), TCOFLUSH);  // Or closing would block until it has drained.
      ::ioctl(port_.get(), TIOCNXCL);
    }
    // The mode outlives us, and a program that does not expect marks would read each FF twice.
    if (termios mode{}; ::tcgetattr(port_.get(), &mode) == 0) {
      mode.c_iflag &= ~tcflag_t{PARMRK};
      ::tcsetattr(port_.get(), TCSANOW, &mode);
    }
    ::flock(port_.get(), LOCK_UN);  // A forked child may share the descriptor, and so the lock.
    port_ = descriptor{};
  }

  std::size_t read(std::span<std::uint8_t> space) override {
    const ssize_t count = ::read(port_.get(), space.data(), space.size());
    if (count == 0) throw lost("it hung up");
    return transferred(count);
  }

  std::size_t write(byte_view data) override {
    return transferred(::write(port_.get(), data.data(), data.size()));
  }

  bool set_line(modem_line line, bool asserted) override {
    int bit = line == modem_line::rts ? TIOCM_RTS : TIOCM_DTR;
    return control(asserted ? TIOCMBIS : TIOCMBIC, bit) || pseudo_terminal_;
  }

  bool drained() override {
    if (pseudo_terminal_) return true;
    if (int queued = 0; control(TIOCOUTQ, queued) && queued > 0) return false;
    int status = 0;
    return !control(TIOCSERGETLSR, status) || (status & TIOCSER_TEMT) != 0;
  }

 private:
  descriptor open_locked() {
    struct stat status{};
    if (::stat(path_.c_str(), &status) != 0) throw open_failure(path_, errno);
    if (!S_ISCHR(status.st_mode) || is_console(status.st_rdev)) throw not_a_port(path_);
    pseudo_terminal_ = is_pseudo_terminal(status.st_rdev);

    descriptor port{::open(path_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    if (!port) throw open_failure(path_, errno);
    if (::isatty(port.get()) == 0) throw not_a_port(path_);
    // Root can open a port that another program holds with TIOCEXCL, so ask, and lock as well.
    if (int held = 0; ::ioctl(port.get(), TIOCGEXCL, &held) == 0 && held != 0) {
      throw open_failure(path_, EBUSY);
    }
    if (::flock(port.get(), LOCK_EX | LOCK_NB) != 0) throw open_failure(path_, errno);
    return port;
  }

  void set_mode(const serial_settings& settings, termios wanted) {
    if (pseudo_terminal_) wanted.c_cflag &= ~tcflag_t{PARENB};
    // The C library gives EINVAL for some settings that were not kept; they are named below.
    const bool set = ::tcsetattr(port_.get(), TCSANOW, &wanted) == 0 || errno == EINVAL;
    termios kept{};
    if (!set || ::tcgetattr(port_.get(), &kept) != 0) throw open_failure(path_, errno);
    if (const auto setting = setting_not_kept(wanted, kept)) {
      throw error{errc::port_unsuitable,
                  fmt::format("port {} cannot run at {}, as it did not keep the {}: use another "
                              "adapter",
                              in_quotes(path_), settings, *setting)};
    }
  }

  // This outlasts `close`, since a port without it may leave its transmitter on and jam the bus.
  void hand_direction_to_kernel() {
    // The board's own flags, such as for termination, stay as they are.
    serial_rs485 mode{};
    const bool known = ::ioctl(port_.get(), TIOCGRS485, &mode) == 0;
    constexpr std::uint32_t ours =
        SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND;
    const std::uint32_t wanted = settings_.polarity == rts_polarity::normal
                                     ? SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND
                                     : SER_RS485_ENABLED | SER_RS485_RTS_AFTER_SEND;
    mode.flags = (mode.flags & ~ours) | wanted;
    mode.delay_rts_before_send = static_cast<std::uint32_t>(settings_.rts_lead.count());
    mode.delay_rts_after_send = static_cast<std::uint32_t>(settings_.rts_tail.count());
    // The driver writes back what it kept.
    if (known && ::ioctl(port_.get(), TIOCSRS485, &mode) == 0 && (mode.flags & ours) == wanted &&
        mode.delay_rts_before_send == settings_.rts_lead.count() &&
        mode.delay_rts_after_send == settings_.rts_tail.count()) {
      return;
    }
    throw error{errc::port_unsuitable,
                fmt::format("the driver of {} cannot switch RS-485 direction as asked: leave out "
                            "rs485 if the adapter switches itself, or use rts=true",
                            in_quotes(path_))};
  }

  // Not for a pseudo-terminal, where TIOCEXCL would outlast a killed client and lock all out.
  void claim_hardware() {
    if (::ioctl(port_.get(), TIOCEXCL) != 0) throw open_failure(path_, errno);
    // Where the driver offers it, this stops a USB adapter from holding input back for 16 ms.
    if (serial_struct driver{}; ::ioctl(port_.get(), TIOCGSERIAL, &driver) == 0) {
      driver.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
      ::ioctl(port_.get(), TIOCSSERIAL, &driver);
    }
  }

  // False if the driver does not know the request.
  bool control(unsigned long request, int& argument) {
    if (TEMP_FAILURE_RETRY(::ioctl(port_.get(), request, &argument)) == 0) return true;
    if (means_unsupported(errno)) return false;
    throw lost(system_message(errno));
  }

  [[nodiscard]] std::size_t transferred(ssize_t count) const {
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno == EAGAIN || errno == EINTR) return 0;
    throw lost(system_message(errno));
  }

  [[nodiscard]] error lost(std::string_view reason) const {
    return error{errc::port_lost,
                 fmt::format("port {} was lost ({}): check that the modem is still plugged in",
                             in_quotes(path_), reason)};
  }

  std::string path_;
  serial_settings settings_;
  termios mode_;
  bool pseudo_terminal_ = false;
  descriptor port_;
  std::unique_ptr<read_watch> watch_;
};

}  // namespace
}  // namespace detail

std::unique_ptr<byte_stream> make_serial_port(scheduler& loop, std::string path,
                                              const serial_settings& settings) {
  return detail::make_serial_stream(
      loop, std::make_unique<detail::linux_serial_device>(loop, std::move(path), settings),
      settings);
}

}  // namespace hart

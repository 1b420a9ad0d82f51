#include <hart/transport/pseudo_terminal.hpp>

#include "transport/posix_descriptor.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/epoll.h>
#include <termios.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace hart {
namespace {

using detail::descriptor;

constexpr int open_flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;

void require(bool succeeded) {
  if (succeeded) return;
  throw error{errc::port_unsuitable,
              fmt::format("cannot make a pseudo-terminal ({}): check that /dev/pts is mounted",
                          detail::system_message(errno))};
}

class linux_pseudo_terminal final : public pseudo_terminal {
 public:
  explicit linux_pseudo_terminal(scheduler& loop)
      : loop_{loop},
        watch_{detail::make_read_watch(loop)},
        sent_timer_{loop.make_timer([this] { report_sent(); })} {
    create_terminal();
    // With no client the terminal is for ever ready with a hang-up. Watching it through an
    // edge-triggered epoll gives one call for each change instead.
    changes_ = descriptor{::epoll_create1(EPOLL_CLOEXEC)};
    require(changes_ && watch_changes(EPOLL_CTL_ADD));
  }
  ~linux_pseudo_terminal() override { close(); }

  [[nodiscard]] const std::string& path() const noexcept override { return path_; }

  void open(listener& events) override {
    close();
    ::tcflush(terminal_.get(), TCIFLUSH);
    watch_->start(changes_, [this] { on_change(); });
    listener_ = &events;
  }

  void write(byte_view frame) override {
    if (listener_ == nullptr) throw error{errc::closed};
    // What does not fit, because the client has stopped reading, is lost like any overrun.
    if (has_client() && ::write(terminal_.get(), frame.data(), frame.size()) > 0) {
      may_hold_output_ = true;
    }
    if (unreported_writes_++ == 0) sent_timer_->expire_at(loop_.now());
  }

  void close() noexcept override {
    listener_ = nullptr;
    watch_->stop();
    sent_timer_->cancel();
    unreported_writes_ = 0;
  }

 private:
  void create_terminal() {
    terminal_ = descriptor{::posix_openpt(open_flags)};
    std::array<char, 64> name{};
    require(terminal_ && ::grantpt(terminal_.get()) == 0 && ::unlockpt(terminal_.get()) == 0 &&
            ::ptsname_r(terminal_.get(), name.data(), name.size()) == 0);
    path_ = name.data();

    // Closing this end also starts the hang-up by which `has_client` knows that there is none.
    const descriptor client = open_client_end();
    termios mode{};
    require(client && ::tcgetattr(client.get(), &mode) == 0);
    ::cfmakeraw(&mode);
    require(::tcsetattr(client.get(), TCSANOW, &mode) == 0);
  }

  [[nodiscard]] descriptor open_client_end() const {
    return descriptor{::open(path_.c_str(), open_flags)};
  }

  bool watch_changes(int operation) {
    epoll_event wanted{.events = EPOLLIN | EPOLLET, .data = {}};
    return ::epoll_ctl(changes_.get(), operation, terminal_.get(), &wanted) == 0;
  }

  [[nodiscard]] bool has_client() const {
    pollfd state{.fd = terminal_.get(), .events = 0, .revents = 0};
    return ::poll(&state, 1, 0) <= 0 || (state.revents & POLLHUP) == 0;
  }

  void on_change() {
    epoll_event change{};
    ::epoll_wait(changes_.get(), &change, 1, 0);
    std::array<std::uint8_t, 4096> space{};
    const ssize_t count = ::read(terminal_.get(), space.data(), space.size());
    if (count > 0) {
      watch_changes(EPOLL_CTL_MOD);  // Calls again if more input, or a hang-up, is waiting.
      listener_->on_bytes(byte_view{space}.first(static_cast<std::size_t>(count)));
    } else if (may_hold_output_ && !has_client()) {
      // The next client must not take what the last one left unread for its own reply.
      may_hold_output_ = false;
      if (const descriptor client = open_client_end()) ::tcflush(client.get(), TCIFLUSH);
    }
  }

  void report_sent() {
    if (--unreported_writes_ > 0) sent_timer_->expire_at(loop_.now());
    listener_->on_sent();
  }

  scheduler& loop_;
  std::string path_;
  descriptor terminal_;
  descriptor changes_;
  std::unique_ptr<detail::read_watch> watch_;
  std::unique_ptr<timer> sent_timer_;
  listener* listener_ = nullptr;
  std::size_t unreported_writes_ = 0;
  bool may_hold_output_ = false;
};

}  // namespace

std::unique_ptr<pseudo_terminal> make_pseudo_terminal(scheduler& loop) {
  return std::make_unique<linux_pseudo_terminal>(loop);
}

}  // namespace hart

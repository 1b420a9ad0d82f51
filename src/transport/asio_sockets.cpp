#include <hart/model/text.hpp>

#include "transport/executor_of.hpp"
#include "transport/sockets.hpp"

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/udp.hpp>
#include <netinet/tcp.h>

// Each handler holds its object's `alive_` weakly, and touches the object only while that lasts.

namespace hart::detail {
namespace {

namespace ip = boost::asio::ip;

using lifetime = std::shared_ptr<char>;

template <class Handler>
auto while_alive(const lifetime& alive, Handler handler) {
  return [weak = std::weak_ptr{alive}, handler = std::move(handler)](auto&&... results) mutable {
    if (!weak.expired()) handler(std::forward<decltype(results)>(results)...);
  };
}

template <class Protocol>
endpoint from_asio(const ip::basic_endpoint<Protocol>& place) {
  return {place.address().to_string(), place.port()};
}

template <class Protocol>
ip::basic_endpoint<Protocol> to_asio(const endpoint& numeric) {
  return {ip::make_address(numeric.host), numeric.port};
}

result<std::vector<endpoint>> addresses_in(const endpoint& place, error_code failure,
                                           const ip::tcp::resolver::results_type& found) {
  if (failure || found.empty()) {
    return error{errc::unknown_host,
                 fmt::format("unknown host {}: check its spelling, or give its address",
                             in_quotes(place.host))};
  }
  std::vector<endpoint> all;
  for (const auto& entry : found) all.push_back(from_asio(entry.endpoint()));
  return all;
}

error bind_failure(const endpoint& place, error_code failure) {
  errc code = errc::port_unsuitable;
  if (failure == boost::asio::error::address_in_use) code = errc::port_in_use;
  if (failure == boost::asio::error::access_denied) code = errc::port_denied;
  return error{code, fmt::format("cannot listen on {}: {}", to_string(place), failure.message())};
}

class lookup final : public pending {
 public:
  lookup(scheduler& loop, const endpoint& place, completion<std::vector<endpoint>> done)
      : resolver_{executor_of(loop)} {
    error_code is_name;
    const ip::address numeric = ip::make_address(place.host, is_name);
    if (!is_name) {
      loop.post(while_alive(
          alive_, [done = std::move(done), found = endpoint{numeric.to_string(), place.port}] {
            done(std::vector{found});
          }));
      return;
    }
    resolver_.async_resolve(
        place.host, std::to_string(place.port), ip::resolver_base::numeric_service,
        while_alive(alive_, [place, done = std::move(done)](error_code failure, const auto& found) {
          done(addresses_in(place, failure, found));
        }));
  }

 private:
  lifetime alive_ = std::make_shared<char>();
  ip::tcp::resolver resolver_;
};

class tcp_socket final : public stream_socket {
 public:
  explicit tcp_socket(ip::tcp::socket connected) : socket_{std::move(connected)} {
    // A failure here shows again in the first read.
    error_code failure;
    peer_ = from_asio(socket_.remote_endpoint(failure));
    std::ignore = socket_.non_blocking(true, failure);
    // A cable that was pulled is noticed in about half a minute.
    for (const auto& [level, name, setting] : {std::array<int, 3>{IPPROTO_TCP, TCP_NODELAY, 1},
                                               {SOL_SOCKET, SO_KEEPALIVE, 1},
                                               {IPPROTO_TCP, TCP_KEEPIDLE, 15},
                                               {IPPROTO_TCP, TCP_KEEPINTVL, 5},
                                               {IPPROTO_TCP, TCP_USER_TIMEOUT, 30000}}) {
      ::setsockopt(socket_.native_handle(), level, name, &setting, sizeof setting);
    }
  }

  void start(listener& events) override {
    events_ = &events;
    read();
  }

  void send(byte_view data) override {
    const bool waiting = !queued_.empty();
    queued_.insert(queued_.end(), data.begin(), data.end());
    if (!waiting) write_queued();
  }

  [[nodiscard]] std::size_t unsent() const noexcept override { return queued_.size(); }
  [[nodiscard]] const endpoint& peer() const noexcept override { return peer_; }

 private:
  void read() {
    socket_.async_read_some(
        boost::asio::buffer(*space_),
        while_alive(alive_, [this, space = space_](error_code failure, std::size_t size) {
          if (failure) {
            const std::string cause =
                failure == boost::asio::error::eof ? "closed by the other side" : failure.message();
            events_->on_closed(
                error{errc::connection_lost,
                      fmt::format("the connection with {} was lost: {}", to_string(peer_), cause)});
            return;
          }
          const std::weak_ptr watched = alive_;
          events_->on_received(byte_view{*space}.first(size));
          if (!watched.expired()) read();
        }));
  }

  // Any other failure is left for the read to report.
  void write_queued() {
    error_code failure;
    const std::size_t taken = socket_.write_some(boost::asio::buffer(queued_), failure);
    queued_.erase(queued_.begin(), queued_.begin() + static_cast<std::ptrdiff_t>(taken));
    if (failure && failure != boost::asio::error::would_block) queued_.clear();
    if (queued_.empty()) return;
    socket_.async_wait(ip::tcp::socket::wait_write,
                       while_alive(alive_, [this](error_code) { write_queued(); }));
  }

  lifetime alive_ = std::make_shared<char>();
  ip::tcp::socket socket_;
  endpoint peer_;
  listener* events_ = nullptr;
  std::shared_ptr<std::array<std::uint8_t, 4096>> space_ =
      std::make_shared<std::array<std::uint8_t, 4096>>();
  bytes queued_;
};

class connector final : public pending {
 public:
  connector(scheduler& loop, const endpoint& place, duration limit,
            completion<std::shared_ptr<stream_socket>> done)
      : place_{place},
        done_{std::move(done)},
        socket_{executor_of(loop)},
        deadline_{loop.make_timer([this] { give_up(boost::asio::error::timed_out); })},
        lookup_{loop, place, [this](result<std::vector<endpoint>> found) {
                  if (found.has_error()) {
                    end(found.error());
                    return;
                  }
                  left_ = std::move(*found);
                  try_next();
                }} {
    deadline_->expire_at(loop.now() + limit);
  }

 private:
  void try_next() {
    if (!done_) return;
    const auto next = to_asio<ip::tcp>(left_.front());
    left_.erase(left_.begin());
    socket_ = ip::tcp::socket{socket_.get_executor()};
    socket_.async_connect(
        next, while_alive(alive_, [this](error_code failure) {
          if (!failure) {
            end(std::shared_ptr<stream_socket>{std::make_shared<tcp_socket>(std::move(socket_))});
          } else if (left_.empty()) {
            give_up(failure);
          } else {
            try_next();
          }
        }));
  }

  void give_up(error_code failure) {
    end(error{
        errc::connection_refused,
        fmt::format(
            "cannot connect to {} ({}): check the address and port, and that the server is running",
            to_string(place_), failure.message())});
  }

  void end(result<std::shared_ptr<stream_socket>> outcome) {
    deadline_->cancel();
    if (done_) std::exchange(done_, {})(std::move(outcome));
  }

  lifetime alive_ = std::make_shared<char>();
  endpoint place_;
  completion<std::shared_ptr<stream_socket>> done_;
  ip::tcp::socket socket_;
  std::vector<endpoint> left_;
  std::unique_ptr<timer> deadline_;
  lookup lookup_;
};

class tcp_listener final : public bound_socket {
 public:
  tcp_listener(scheduler& loop, const endpoint& numeric,
               std::function<void(std::shared_ptr<stream_socket>)> on_connection)
      : loop_{loop},
        acceptor_{executor_of(loop), to_asio<ip::tcp>(numeric)},
        on_connection_{std::move(on_connection)},
        pause_{loop.make_timer([this] { accept(); })} {
    accept();
  }

  [[nodiscard]] endpoint local() const override { return from_asio(acceptor_.local_endpoint()); }

 private:
  void accept() {
    acceptor_.async_accept(
        while_alive(alive_, [this](error_code failure, ip::tcp::socket connected) {
          // Out of descriptors, it would otherwise spin.
          if (failure) {
            pause_->expire_at(loop_.now() + std::chrono::milliseconds{100});
            return;
          }
          accept();
          std::function{on_connection_}(std::make_shared<tcp_socket>(std::move(connected)));
        }));
  }

  lifetime alive_ = std::make_shared<char>();
  scheduler& loop_;
  ip::tcp::acceptor acceptor_;
  std::function<void(std::shared_ptr<stream_socket>)> on_connection_;
  std::unique_ptr<timer> pause_;
};

class udp_socket final : public datagram_socket {
 public:
  udp_socket(scheduler& loop, const endpoint& numeric,
             std::function<void(const endpoint&, byte_view)> on_datagram)
      : socket_{executor_of(loop), to_asio<ip::udp>(numeric)},
        inbox_{std::make_shared<inbox>(inbox{std::move(on_datagram)})} {
    socket_.non_blocking(true);
    receive();
  }

  [[nodiscard]] endpoint local() const override { return from_asio(socket_.local_endpoint()); }

  void send(const endpoint& numeric, byte_view data) override {
    error_code lost;
    socket_.send_to(boost::asio::buffer(data.data(), data.size()), to_asio<ip::udp>(numeric), 0,
                    lost);
  }

 private:
  struct inbox {
    std::function<void(const endpoint&, byte_view)> on_datagram;
    ip::udp::endpoint sender{};
    std::array<std::uint8_t, 4096> space{};
  };

  void receive() {
    socket_.async_receive_from(
        boost::asio::buffer(inbox_->space), inbox_->sender,
        while_alive(alive_, [this, held = inbox_](error_code failure, std::size_t size) {
          const std::weak_ptr watched = alive_;
          if (!failure)
            held->on_datagram(from_asio(held->sender), byte_view{held->space}.first(size));
          if (!watched.expired()) receive();
        }));
  }

  lifetime alive_ = std::make_shared<char>();
  ip::udp::socket socket_;
  std::shared_ptr<inbox> inbox_;
};

template <class Socket, class Handler>
std::unique_ptr<Socket> make_bound(scheduler& loop, const endpoint& numeric, Handler handler) {
  try {
    return std::make_unique<Socket>(loop, numeric, std::move(handler));
  } catch (const boost::system::system_error& failure) {
    throw bind_failure(numeric, failure.code());
  }
}

}  // namespace

bool is_loopback(const endpoint& numeric) { return ip::make_address(numeric.host).is_loopback(); }

std::vector<endpoint> resolve_now(const endpoint& place) {
  boost::asio::io_context context;
  error_code failure;
  const auto found = ip::tcp::resolver{context}.resolve(
      place.host, std::to_string(place.port), ip::resolver_base::numeric_service, failure);
  return addresses_in(place, failure, found).value();
}

std::unique_ptr<pending> resolve(scheduler& loop, const endpoint& place,
                                 completion<std::vector<endpoint>> done) {
  return std::make_unique<lookup>(loop, place, std::move(done));
}

std::unique_ptr<pending> connect(scheduler& loop, const endpoint& place, duration limit,
                                 completion<std::shared_ptr<stream_socket>> done) {
  return std::make_unique<connector>(loop, place, limit, std::move(done));
}

std::unique_ptr<bound_socket> listen(
    scheduler& loop, const endpoint& numeric,
    std::function<void(std::shared_ptr<stream_socket>)> on_connection) {
  return make_bound<tcp_listener>(loop, numeric, std::move(on_connection));
}

std::unique_ptr<datagram_socket> bind_datagrams(
    scheduler& loop, const endpoint& numeric,
    std::function<void(const endpoint&, byte_view)> on_datagram) {
  return make_bound<udp_socket>(loop, numeric, std::move(on_datagram));
}

}  // namespace hart::detail

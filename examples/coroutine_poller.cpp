// Polls a device five times from an Asio coroutine: coroutine_poller [LINK]
#include <hart/async_connection.hpp>
#include <hart/commands/universal.hpp>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>

namespace asio = boost::asio;
using asio::use_awaitable;

asio::awaitable<void> poll_device(std::string link) {
  const auto executor = co_await asio::this_coro::executor;
  hart::async_connection loop{executor, link};
  const auto found = co_await loop.async_device(use_awaitable);
  const hart::async_device device = found.value();

  asio::steady_timer pause{executor};
  for (int round = 0; round < 5; ++round) {
    const auto pv = co_await device.async_execute(hart::read_primary_variable{}, use_awaitable);
    fmt::print("{}\n", pv ? fmt::to_string(*pv) : fmt::to_string(pv.error()));
    pause.expires_after(std::chrono::milliseconds{200});
    co_await pause.async_wait(use_awaitable);
  }
}

int main(int argc, char** argv) try {
  asio::io_context context;
  asio::co_spawn(context, poll_device(argc > 1 ? argv[1] : "sim:generic"),
                 [](const std::exception_ptr& failure) {
                   if (failure) std::rethrow_exception(failure);
                 });
  context.run();
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}

#pragma once

#include <hart/transport/device.hpp>

#include "transport/engine_base.hpp"

// What the blocking clients share.
namespace hart::detail {

template <class Client, class Options>
result<Client> try_to_open(std::string_view link, Options options) {
  try {
    return Client{link, std::move(options)};
  } catch (const error& failure) {
    return failure;
  }
}

/// The device that `finding` identifies, with its calls on `runner`.
inline result<device> found_on(const std::shared_ptr<blocking_runner>& runner,
                               task<std::shared_ptr<session>> finding) {
  auto found = runner->run(std::move(finding));
  if (found.has_error()) return found.error();
  return device{std::move(*found), runner};
}

inline void close_and_wait(engine_base& link, blocking_runner& runner) {
  link.close();
  runner.run_while([&link] { return link.closing(); });
}

}  // namespace hart::detail

#pragma once

#include "serve/served_session.hpp"

#include <list>

namespace hart::detail::ip {

/// A server without its sockets: the link, and the sessions that share it.
class hub {
 public:
  /// Opens the link and begins to scan it. Errors: throws those of the link.
  hub(scheduler& clock, std::string_view link, master_options link_options,
      const hart::ip::server_options& options, std::uint32_t device_id);
  hub(const hub&) = delete;
  hub& operator=(const hub&) = delete;
  ~hub();

  /// A new connection, which the hub keeps until it ends.
  std::weak_ptr<served_session> accept(outlet client);

 private:
  void publish(const address& source, const reply& published);

  std::shared_ptr<engine> link_;
  std::shared_ptr<service> shared_;
  std::list<std::shared_ptr<served_session>> sessions_;
  std::vector<canceller> stops_;  ///< Called in order, at the end.
};

}  // namespace hart::detail::ip

#pragma once

#include <hart/model/virtual_clock.hpp>

#include "ip/client_channel.hpp"
#include "links/hart/channels.hpp"

#include <gtest/gtest.h>

namespace hart::test {

/// A master on virtual time whose HART-IP server is the test: hex in, hex out.
class scripted_server : public testing::Test {
 protected:
  [[nodiscard]] master_options options() {
    master_options made;
    made.internal_schemes["script"] = [this](scheduler& loop, link_string&) {
      return detail::ip::make_client_channel(loop, settings,
                                             [this](detail::ip::carrier::listener& events) {
                                               return std::make_unique<connection>(*this, events);
                                             });
    };
    made.trace = [this](const trace_event& event) {
      trace.push_back(fmt::format("{} {}", to_hex(event.frame), event.remark));
    };
    return made;
  }

  // A task that still waits is freed only when it completes.
  void TearDown() override {
    if (engine_) engine_->close();
    clock.advance(std::chrono::seconds{5});
  }

  detail::engine& link() {
    if (!engine_) {
      engine_.emplace(detail::borrowed<scheduler>(clock), "script:x", options(),
                      detail::make_channel);
    }
    return *engine_;
  }

  /// Begins a request without data; `outcome` gets its end.
  canceller ask(std::uint16_t command, effect kind = effect::read,
                address to = unique_id{0x3E0105F04D}, std::optional<unsigned> retries = {}) {
    outcome.reset();
    return spawn(link().transact({to, {command, {}, kind}, 20, retries}),
                 [this](result<reply> ended) { outcome = std::move(ended); });
  }

  canceller listen() {
    return spawn(link().listen([this](const address& source, const reply& published) {
      bursts.push_back(fmt::format("{} {}", in_words(source), published.command));
      return true;
    }),
                 [this](result<void> ended) { listened = std::move(ended); });
  }

  /// What the client has sent since the last call, once `span` has passed.
  std::string sent(duration span = {}) {
    clock.advance(span);
    return to_hex(std::exchange(sent_, {}), " ");
  }

  void say(std::string_view hex) {
    clock.advance({});
    ASSERT_NE(peer, nullptr);
    peer->on_received(from_hex(hex));
    clock.advance({});
  }

  void grant_session(duration after = {}) {
    ASSERT_EQ(sent(after), initiate);
    say("01 01 00 00 00 01 00 0D 01 00 00 EA 60");
  }

  void cut() {
    ASSERT_NE(peer, nullptr);
    peer->on_closed(error{errc::connection_lost, "cut"});
  }

  /// The data of the reply in hex, or else what there is instead.
  std::string answer() {
    clock.advance({});
    if (!outcome) return "pending";
    return outcome->has_error() ? outcome->error().what() : to_hex((*outcome)->data);
  }

  error failure() {
    clock.advance({});
    return outcome ? outcome->error() : error{};
  }

  static constexpr std::string_view initiate = "01 00 00 00 00 01 00 0D 01 00 00 EA 60";

  virtual_clock clock;
  detail::ip::client_settings settings{"gateway:5094"};
  detail::ip::carrier::listener* peer = nullptr;
  bool refusing = false;
  std::vector<std::int64_t> dialled_at_ms;
  std::optional<result<reply>> outcome;
  std::optional<result<void>> listened;
  std::vector<std::string> bursts;
  std::vector<std::string> trace;

 private:
  class connection final : public detail::ip::carrier {
   public:
    connection(scripted_server& server, listener& events)
        : server_{server}, connecting_{server.clock.make_timer([&server, &events] {
            if (server.refusing) {
              events.on_closed(error{errc::connection_refused, "refused"});
            } else {
              events.on_connected();
            }
          })} {
      const time_point now = server.clock.now();
      server.peer = &events;
      server.dialled_at_ms.push_back(now.time_since_epoch() / std::chrono::milliseconds{1});
      connecting_->expire_at(now);
    }
    connection(const connection&) = delete;
    connection& operator=(const connection&) = delete;
    ~connection() override { server_.peer = nullptr; }

    void send(byte_view data) override {
      server_.sent_.insert(server_.sent_.end(), data.begin(), data.end());
    }

   private:
    scripted_server& server_;
    std::unique_ptr<timer> connecting_;
  };

  bytes sent_;
  std::optional<detail::engine> engine_;
};

}  // namespace hart::test

#pragma once

#include <hart/master/discovery.hpp>
#include <hart/master/options.hpp>

#include "master/channel.hpp"
#include "master/passwords.hpp"
#include "master/uncollected_responses.hpp"

#include <list>

namespace hart::detail {

/// A master without its face: the queue, time limits, busy and delayed response, and bursts.
/// Used on its scheduler only. Every completion is posted, exactly once.
class engine final : private channel::listener {
 public:
  /// Opens nothing yet. Errors: throws `errc::invalid_link`.
  engine(std::shared_ptr<scheduler> clock, std::string_view link, master_options options);
  virtual ~engine();

  /// Does nothing if the link is open. Each request does this too, so a lost port comes back.
  /// Errors: throws the link's own, or `errc::closed`.
  void open();

  /// For good.
  void close();

  task<reply> transact(exchange wanted);

  /// Ends when `on_burst` says so, or with the link's failure.
  task<> listen(burst_handler on_burst);

  [[nodiscard]] scheduler& clock() const noexcept { return *clock_; }
  [[nodiscard]] const registry& plugins() const noexcept { return options_.plugins; }
  [[nodiscard]] bool has_one_peer() const noexcept { return channel_->has_one_peer(); }
  [[nodiscard]] bool closing() const noexcept { return channel_->closing(); }
  [[nodiscard]] link_counters counters() const { return channel_->counters(); }

 private:
  struct job {
    exchange wanted;
    completion<reply> done;  ///< Empty once it has been told.
    std::unique_ptr<timer> deadline;
    std::optional<time_point> busy_since{};
    time_point not_before = time_point::min();
    bool delayed = false;     ///< The device has accepted it, and is working on it.
    bool forwarding = false;  ///< The same for a gateway in between.
    bool cancelled = false;
  };

  struct subscription {
    burst_handler on_burst;
    completion<void> done;
  };

  task<reply> run(exchange wanted);
  canceller submit(exchange wanted, completion<reply> done);
  void admit(const exchange& wanted);
  void start_next();
  void abandon(const std::shared_ptr<job>& given_up, errc cause);
  void on_device_reply(job& current, reply received);
  void try_again_later(job& current, bool& running, std::uint8_t code);
  void finish_current(result<reply> outcome);
  void tell(job& ended, result<reply> outcome, bool may_have_arrived = false);
  void fail_all(const error& cause);
  void end_subscription(subscription& ended, result<void> outcome);

  void on_done(result<reply> outcome) override;
  void on_burst(const address& source, const reply& published) override;
  void on_trace(const trace_event& event) override;
  void on_lost(const error& cause) override;

  std::shared_ptr<scheduler> clock_;
  master_options options_;
  std::string place_;
  password_filter passwords_;
  std::unique_ptr<channel> channel_;
  std::unique_ptr<timer> next_start_;
  std::list<std::shared_ptr<job>> queue_;
  std::list<std::shared_ptr<subscription>> subscriptions_;
  uncollected_responses uncollected_;
  bool open_ = false;
  bool closed_ = false;
  bool in_channel_ = false;  ///< The front of the queue is.
};

/// The channel that a link string names. Errors: throws `errc::invalid_link`.
std::unique_ptr<channel> make_channel(scheduler& clock, std::string_view link,
                                      const master_options& options);

}  // namespace hart::detail

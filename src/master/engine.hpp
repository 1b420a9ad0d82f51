#pragma once

#include <hart/master/discovery.hpp>
#include <hart/master/options.hpp>

#include "master/channel.hpp"
#include "master/passwords.hpp"
#include "master/uncollected_responses.hpp"
#include "transport/engine_base.hpp"

#include <list>

namespace hart::detail {

/// A HART master without its face: the queue, time limits, busy and delayed response, and bursts.
class engine final : public engine_base, private channel::listener {
 public:
  using channel_maker = std::unique_ptr<channel> (*)(scheduler&, std::string_view link,
                                                     const master_options&);

  /// Opens nothing yet. Errors: those of `make`.
  engine(std::shared_ptr<scheduler> used, std::string_view link, master_options options,
         channel_maker make);
  ~engine() override;

  task<reply> transact(exchange wanted);

  /// Ends when `on_burst` says so, or with the link's failure.
  task<> listen(burst_handler on_burst);

  [[nodiscard]] bool has_one_peer() const noexcept { return channel_->has_one_peer(); }
  [[nodiscard]] bool closing() const noexcept override { return channel_->closing(); }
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
  [[nodiscard]] audit_intent intent_of(const exchange& wanted) const;
  void start_next();
  void abandon(const std::shared_ptr<job>& given_up, errc cause);
  void on_device_reply(job& current, reply received);
  void try_again_later(job& current, bool& running, std::uint8_t code);
  void finish_current(result<reply> outcome);
  void tell(job& ended, result<reply> outcome, bool may_have_arrived = false);
  void end_subscription(subscription& ended, result<void> outcome);

  void open_line() override { channel_->open(*this); }
  void close_line() override { channel_->close(); }
  void fail_all(const error& cause) override;

  void on_done(result<reply> outcome) override;
  void on_burst(const address& source, const reply& published) override;
  void on_trace(const trace_event& event) override;
  void on_lost(const error& cause) override;

  master_options options_;
  password_filter passwords_;
  std::unique_ptr<channel> channel_;
  std::unique_ptr<timer> next_start_;
  std::list<std::shared_ptr<job>> queue_;
  std::list<std::shared_ptr<subscription>> subscriptions_;
  uncollected_responses uncollected_;
  bool in_channel_ = false;  ///< The front of the queue is.
};

}  // namespace hart::detail

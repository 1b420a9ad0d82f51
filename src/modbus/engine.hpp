#pragma once

#include "modbus/rtu_link.hpp"

#include <deque>

namespace hart::modbus::detail {

/// A master without its face: the line, the queue, time limits and cancellation.
/// Used on its scheduler only. Every completion is posted, exactly once.
class engine final : private byte_stream::listener {
 public:
  /// Opens nothing yet. Errors: throws `errc::invalid_link`.
  engine(std::shared_ptr<scheduler> clock, std::string_view link, master_options options);
  virtual ~engine();

  /// Does nothing if the link is open. Each request does this too, so a lost port comes back.
  /// Errors: throws the line's own, or `errc::closed`.
  void open();

  /// For good.
  void close();

  /// `bound` is for the audit trail.
  task<reply> transact(exchange wanted, const plugin* bound = nullptr);

  /// Takes the speed and format of `wanted`, in its turn among the requests.
  task<> reconfigure(serial_settings wanted);

  /// Empty if they cannot be changed.
  [[nodiscard]] std::optional<serial_settings> line() const;

  [[nodiscard]] scheduler& clock() const noexcept { return *clock_; }
  [[nodiscard]] const registry& plugins() const noexcept { return options_.plugins; }
  [[nodiscard]] link_counters counters() const { return link_.counters(); }

 private:
  struct job {
    exchange wanted{};
    std::optional<serial_settings> new_line{};  ///< In place of a request.
    completion<reply> done{};                   ///< Empty once it has been told.
    time_point deadline{};
    std::uint64_t number = 0;
  };

  engine(bus made, std::shared_ptr<scheduler>& clock, master_options& options);

  void admit(const exchange& wanted) const;
  task<reply> run(job added);
  canceller submit(job added, completion<reply> done);
  void abandon(std::uint64_t number, errc cause);
  void drive();
  bool step(time_point now);
  result<reply> change_line(const serial_settings& wanted);
  void tell(job& ended, result<reply> outcome);
  void fail_all(const error& cause);
  [[nodiscard]] const job* first_untold() const;
  void on_timer();

  void on_bytes(byte_view received) override;
  void on_bad_character() override;
  void on_sent() override;
  void on_lost(const error& cause) override;

  std::shared_ptr<scheduler> clock_;
  master_options options_;
  std::string place_;
  std::unique_ptr<byte_stream> line_;
  rtu_link link_;
  std::unique_ptr<timer> timer_;
  std::deque<job> queue_;  ///< In order of deadline too.
  std::uint64_t submitted_ = 0;
  bool open_ = false;
  bool closed_ = false;
  bool in_link_ = false;  ///< The front of the queue is.
};

}  // namespace hart::modbus::detail

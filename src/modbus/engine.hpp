#pragma once

#include "modbus/rtu_link.hpp"
#include "transport/engine_base.hpp"

#include <deque>

namespace hart::modbus::detail {

/// A Modbus master without its face: the line, the queue, time limits and cancellation.
class engine final : public hart::detail::engine_base, private byte_stream::listener {
 public:
  /// Opens nothing yet. `made` may refer to the schemes in `options`.
  engine(std::shared_ptr<scheduler> used, std::string_view link, master_options options, bus made);
  ~engine() override;

  /// `bound` is for the audit trail.
  task<reply> transact(exchange wanted, const plugin* bound = nullptr);

  /// Takes the speed and format of `wanted`, in its turn among the requests.
  task<> reconfigure(serial_settings wanted);

  /// Empty if they cannot be changed.
  [[nodiscard]] std::optional<serial_settings> line() const;

  [[nodiscard]] link_counters counters() const { return link_.counters(); }

 private:
  struct job {
    exchange wanted{};
    std::optional<serial_settings> new_line{};  ///< In place of a request.
    completion<reply> done{};                   ///< Empty once it has been told.
    time_point deadline{};
    std::uint64_t number = 0;
  };

  void admit(const exchange& wanted) const;
  task<reply> run(job added);
  canceller submit(job added, completion<reply> done);
  void abandon(std::uint64_t number, errc cause);
  void drive();
  bool step(time_point now);
  result<reply> change_line(const serial_settings& wanted);
  void tell(job& ended, result<reply> outcome);
  [[nodiscard]] const job* first_untold() const;
  void on_timer();

  void open_line() override { line_->open(*this); }
  void close_line() override { line_->close(); }
  void fail_all(const error& cause) override;

  void on_bytes(byte_view received) override;
  void on_bad_character() override;
  void on_sent() override;
  void on_lost(const error& cause) override;

  master_options options_;
  std::unique_ptr<byte_stream> line_;
  rtu_link link_;
  std::unique_ptr<timer> timer_;
  std::deque<job> queue_;  ///< In order of deadline too.
  std::uint64_t submitted_ = 0;
  bool in_link_ = false;  ///< The front of the queue is.
};

}  // namespace hart::modbus::detail

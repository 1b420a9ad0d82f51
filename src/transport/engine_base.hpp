#pragma once

#include <hart/model/audit.hpp>
#include <hart/model/plugin.hpp>
#include <hart/transport/link_string.hpp>

namespace hart::detail {

/// The caller's scheduler, in the form in which an engine would own one.
template <class Scheduler>
std::shared_ptr<Scheduler> borrowed(Scheduler& clock) {
  return {std::shared_ptr<void>{}, &clock};
}

/// What the masters of both protocols do alike: open on demand, keep a link read-only, limit the
/// queue, tell the audit trail, and report an action of unknown outcome as such.
/// Used on its scheduler only. Every completion is posted, exactly once.
class engine_base {
 public:
  engine_base(const engine_base&) = delete;
  engine_base& operator=(const engine_base&) = delete;
  virtual ~engine_base() = default;

  /// Does nothing if the link is open. Each request does this too, so a lost port comes back.
  /// Errors: throws the link's own, or `errc::closed`.
  void open();

  /// For good.
  void close();

  /// True after `close` for the bounded time in which it waits for its peer to take note.
  [[nodiscard]] virtual bool closing() const noexcept { return false; }

  [[nodiscard]] scheduler& clock() const noexcept { return *clock_; }
  [[nodiscard]] const registry& plugins() const noexcept { return plugins_; }

 protected:
  /// Takes the plugins and the audit hook out of `options`. `noun` is the protocol's word for a
  /// request's number.
  template <class Options>
  engine_base(std::shared_ptr<scheduler> clock, std::string_view link, Options& options,
              std::string_view noun)
      : clock_{std::move(clock)},
        place_{to_string(link_string{link})},
        noun_{noun},
        plugins_{std::move(options.plugins)},
        audit_{std::move(options.audit)},
        queue_limit_{options.queue_limit},
        read_only_{options.read_only} {}

  virtual void open_line() = 0;
  virtual void close_line() = 0;

  /// Ends every request that waits or is under way.
  virtual void fail_all(const error& cause) = 0;

  /// The line has closed itself, so the next request opens it again.
  void lose_line(const error& cause);

  [[nodiscard]] bool is_open() const noexcept { return open_; }

  /// Whether the audit trail must hear of this request.
  [[nodiscard]] bool is_audited(const request& sent) const;

  /// Runs `sending` between its two lines in the audit trail. The link is added to `intent`.
  task<reply> audited(audit_intent intent, task<reply> sending) const;

  /// Errors: throws `errc::read_only`.
  void check_permitted(const request& sent) const;

  /// Opens the link for one request more. Errors: throws `errc::queue_full`, or as `open`.
  void make_room(std::size_t queued);

  /// Posts the outcome to `done`, and empties that. `may_have_run` says of a request that failed
  /// whether the device may have received it.
  void complete(completion<reply>& done, const request& sent, result<reply> outcome,
                bool may_have_run);

 private:
  std::shared_ptr<scheduler> clock_;
  std::string place_;
  std::string_view noun_;
  registry plugins_;
  audit_hook audit_;
  std::size_t queue_limit_;
  bool read_only_;
  bool open_ = false;
  bool closed_ = false;
};

/// An engine that is destroyed on its scheduler, whichever thread lets go of it last.
template <class Engine>
std::shared_ptr<Engine> released_on(std::shared_ptr<scheduler> clock,
                                    std::shared_ptr<Engine> owner) {
  Engine* const made = owner.get();
  return {made, [owner = std::move(owner), clock = std::move(clock)](Engine* /*released*/) mutable {
            clock->post([last = std::move(owner)] {});
          }};
}

}  // namespace hart::detail

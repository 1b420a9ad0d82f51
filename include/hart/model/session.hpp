#pragma once

#include <hart/model/plugin.hpp>

namespace hart {

/// Which device a session talks to, in terms that suit every protocol.
struct device_identity {
  std::uint16_t device_type = 0;  ///< Expanded; for Modbus, the plugin's model number.
  std::uint32_t device_id = 0;    ///< Unique within the type.
  unsigned hart_revision = 0;     ///< The major one; 0 for Modbus.
  /// The polling address or unit at which it was found; empty if it was found by tag or unique id.
  std::optional<unsigned> address{};
  hart::protocol protocol = protocol::hart;
  bool is_gateway = false;  ///< It has sub-devices, of whose values and health its own say nothing.
};

/// A device's status and values, read together.
struct observation {
  status_report status;  ///< If the values could not be read, a condition says why.
  std::vector<reading> values;
};

namespace detail {

/// A typed request and room for its reply, as the one coroutine behind `session::execute` sees
/// them.
class any_exchange {
 public:
  virtual ~any_exchange() = default;
  [[nodiscard]] virtual request encoded(unsigned revision) const = 0;
  virtual message_ref reply_fields() noexcept = 0;
  virtual reply_status& status() noexcept = 0;
};

template <command Command>
struct typed_exchange final : any_exchange {
  explicit typed_exchange(Command& asked) : typed(static_cast<Command&&>(asked)) {}

  [[nodiscard]] request encoded(unsigned revision) const override {
    return make_request(typed, revision);
  }
  message_ref reply_fields() noexcept override {
    return static_cast<typename Command::reply&>(decoded);
  }
  reply_status& status() noexcept override { return decoded.outcome; }

  Command typed;
  response<typename Command::reply> decoded{};
};

}  // namespace detail

/// One identified device, as a task sees it. It must outlive the tasks that use it.
/// Besides its own, each request can fail with any link failure, `errc::read_only`,
/// `errc::device_busy`, `errc::outcome_unknown` and `errc::cancelled`.
class session {
 public:
  virtual ~session() = default;

  /// What was learnt when the device was identified. On Modbus, the address follows the unit.
  [[nodiscard]] virtual const device_identity& identity() const noexcept = 0;

  /// The plugin that was bound then. It lasts as long as the session.
  [[nodiscard]] virtual const hart::plugin& plugin() const noexcept = 0;

  /// The scheduler that the session's tasks run on, for their waits and time limits.
  [[nodiscard]] virtual scheduler& clock() const noexcept = 0;

  /// Sends any request and returns the reply, whatever its response code.
  virtual task<reply> transact(request sent) = 0;

  /// Sends a typed request and decodes its reply.
  /// Errors: those of `encode` and `errc::wrong_device`, with nothing sent; `errc::refused`;
  /// `errc::malformed_reply`.
  template <command Command>
  task<response<typename Command::reply>> execute(Command typed) {
    auto* const made = new detail::typed_exchange<Command>{typed};
    return {carry_through(Command::info, std::unique_ptr<detail::any_exchange>{made}),
            &made->decoded};
  }

  /// Like `execute`, but empty if the device refuses, as it does a command that it lacks.
  template <command Command>
  task<std::optional<response<typename Command::reply>>> unless_refused(Command typed) {
    try {
      co_return co_await execute(typed);
    } catch (const error& failure) {
      if (failure.code() != errc::refused) throw;
    }
    co_return std::nullopt;
  }

  /// Like `execute`, for a request from `called.parse`.
  task<call_result> call(any_command called, request sent);

  /// The plugin's process values. None is unmarked or `good` if the device reports a malfunction.
  task<std::vector<reading>> readings();

  /// The status, and then the values. Once the status is known, only an interrupt is an error.
  task<observation> observe();

  /// Whether the device is in alarm, blind or under test, by reads alone. See `plugin::look`.
  task<safety_state> safety(const safety_state* before = nullptr);

  /// The event logs, newest first. Errors: `errc::wrong_device` if the device keeps none.
  task<std::vector<event>> events();

  /// Checks that a command or procedure is meant for this type of device.
  /// Errors: throws `errc::wrong_device`, naming `what`, unless `owner` is null or this device.
  void require_model(const device_model* owner, std::string_view what) const;

  /// What a response code means for this command on this device.
  [[nodiscard]] std::string explain(const command_info& command, std::uint8_t code) const;

 protected:
  /// Sends a typed command's request, if its plugin has no `carry_out`.
  virtual task<reply> send(const command_info& /*command*/, request sent) {
    return transact(std::move(sent));
  }

  /// Whether the protocol takes this code to mean that the request was not carried out.
  [[nodiscard]] virtual bool is_refusal(std::uint8_t code) const noexcept = 0;

  /// What the code means where the command gives it no meaning of its own.
  [[nodiscard]] virtual std::string standard_meaning(std::uint8_t code) const = 0;

 private:
  task<reply> accepted_reply(const command_info& command, request sent);
  task<> carry_through(const command_info& command, std::unique_ptr<detail::any_exchange> typed);
  [[nodiscard]] reply_status status_of(const command_info& command, const reply& received,
                                       bytes surplus) const;
};

/// Type, id and revision.
std::string to_string(const device_identity& shown);

}  // namespace hart

template <>
struct fmt::formatter<hart::device_identity>
    : hart::detail::to_string_formatter<hart::device_identity> {};

#pragma once

#include <hart/model/codec.hpp>
#include <hart/model/effect.hpp>
#include <hart/model/message.hpp>

namespace hart {

/// What an instrument speaks.
enum class protocol : std::uint8_t { hart, modbus };
BOOST_DESCRIBE_ENUM(protocol, hart, modbus)

/// A type of instrument.
struct device_model {
  std::string_view name;   ///< As in `--device`.
  std::uint16_t type = 0;  ///< Its expanded device type or model number; 0 suits any device.
  hart::protocol protocol = protocol::hart;
};

/// What a response code means for one command.
struct response_text {
  std::uint8_t code = 0;
  std::string_view meaning;
};

/// What is known of a command besides its fields. Everything that it views is static.
struct command_info {
  std::uint16_t number = 0;
  std::string_view name;
  hart::effect effect = effect::action;  ///< The worst case.
  std::string_view summary;
  std::span<const response_text> responses{};  ///< The codes that have a meaning of their own here.
  const device_model* model = nullptr;         ///< Null for a standard command.
  std::uint8_t registers = 1;  ///< For Modbus: how many it covers, from its number up.

  /// What `responses` says of this code, if anything.
  [[nodiscard]] std::optional<std::string_view> meaning_of(std::uint8_t code) const noexcept;
};

/// The reply of a command that returns no data.
struct no_fields {
  void describe(fields& /*field*/) {}

  friend bool operator==(no_fields, no_fields) = default;
};

/// A request, which is also its command's whole description:
///
///     struct write_damping {
///       static constexpr command_info info{34, "write_damping", effect::write, "Sets damping"};
///       float_seconds damping{};
///       void describe(fields& field) { field("damping", damping, {.min = 0}); }
///       using reply = write_damping;
///     };
///
/// A request without data leaves `describe` out. Where the effect depends on the values, add
/// `hart::effect effect() const`, and write `hart::effect::` in full throughout the struct. Where
/// the values are easily mistaken, add `std::string consequence() const` to say what they do.
template <class T>
concept command = described<typename T::reply> && (described<T> || std::is_empty_v<T>) &&
                  std::is_same_v<decltype(T::info), const command_info>;

namespace detail {

struct command_access;

template <class T>
concept has_consequence = requires(const T& values) {
  { values.consequence() } -> std::same_as<std::string>;
};

template <command Command>
using request_fields = std::conditional_t<described<Command>, Command, no_fields>;

using message_user = std::function<void(message_ref)>;
using message_maker = void (*)(const message_user&);

template <described Message>
void with_default(const message_user& use) {
  Message message{};
  use(message);
}

bool carries_password(message_maker with_request, message_maker with_reply);
request request_without_data(const command_info& command, bool secret);

}  // namespace detail

/// Checks and encodes a request. Errors: as `encode`.
template <command Command>
request make_request(const Command& typed, unsigned revision = 0) {
  static const bool secret =
      detail::carries_password(&detail::with_default<detail::request_fields<Command>>,
                               &detail::with_default<typename Command::reply>);
  request encoded = detail::request_without_data(Command::info, secret);
  if constexpr (described<Command>) {
    Command values = typed;
    encoded.data = detail::encode_fields(values, revision, true);
  }
  if constexpr (requires { typed.effect(); }) encoded.effect = typed.effect();
  return encoded;
}

/// What comes with every accepted reply, besides its fields.
struct reply_status {
  std::uint8_t response_code = 0;  ///< 0, or a warning.
  std::string warning;             ///< What that code means for this command; empty for 0.
  std::uint8_t device_status = 0;  ///< The device's health, which is no verdict on the request.
  bytes surplus;                   ///< Data beyond the known fields.
};

/// The fields of a reply, with what came beside them.
template <class Fields>
struct response : Fields {
  reply_status outcome;
};

/// The fields of a reply without their type, with what came beside them.
struct call_result {
  value fields;
  reply_status outcome;
};

/// Fields that were decoded without their type.
struct decoded_fields {
  value fields;
  bytes surplus;
};

/// A command without its type: what a plugin lists, and `hartctl` runs.
class any_command {
 public:
  /// `Command` without its type; `command_list` does this for several.
  template <command Command>
  static any_command of() {
    any_command erased{Command::info};
    erased.with_request_ = &detail::with_default<detail::request_fields<Command>>;
    erased.with_reply_ = &detail::with_default<typename Command::reply>;
    erased.make_request_ = &filled_request<Command>;
    if constexpr (detail::has_consequence<Command>) {
      erased.consequence_ = &filled_consequence<Command>;
    }
    return erased;
  }

  /// A plugin may replace the summary or the response texts of a standard command.
  command_info info;

  /// The fields of the request, in wire order.
  [[nodiscard]] std::vector<field_info> request_fields() const;

  /// The fields of the reply, in wire order.
  [[nodiscard]] std::vector<field_info> reply_fields() const;

  /// Whether the request or the reply has a password field.
  [[nodiscard]] bool carries_password() const;

  /// The checked request that someone typed. Errors: as `parse`.
  [[nodiscard]] request parse(const arguments& typed, unsigned revision = 0) const;

  /// The effect of a request with this data; the worst case if the data is not a valid request.
  [[nodiscard]] hart::effect effect_of(byte_view data, unsigned revision = 0) const;

  /// What a request with this data brings about, in sentences; empty if the summary says it all.
  /// Errors: as `decode`.
  [[nodiscard]] std::string consequence_of(byte_view data, unsigned revision = 0) const;

  /// The fields in a request's data.
  /// Errors: as `decode`.
  [[nodiscard]] decoded_fields decode_request(byte_view data, unsigned revision = 0) const;

  /// The fields in a reply's data, which follows its status bytes. Errors: as `decode`.
  [[nodiscard]] decoded_fields decode_reply(byte_view data, unsigned revision = 0) const;

 private:
  friend detail::command_access;
  using filler = detail::message_user;

  explicit any_command(const command_info& described) : info{described} {}

  template <command Command>
  static request filled_request(const filler& fill, unsigned revision) {
    detail::request_fields<Command> typed{};
    fill(typed);
    if constexpr (described<Command>) {
      return make_request(typed, revision);
    } else {
      return make_request(Command{}, revision);
    }
  }

  template <command Command>
  static std::string filled_consequence(const filler& fill) {
    Command typed{};
    if constexpr (described<Command>) fill(typed);
    return typed.consequence();
  }

  detail::message_maker with_request_ = nullptr;
  detail::message_maker with_reply_ = nullptr;
  request (*make_request_)(const filler&, unsigned) = nullptr;
  std::string (*consequence_)(const filler&) = nullptr;
};

/// The commands, ready for a plugin's list.
template <command... Commands>
std::vector<any_command> command_list() {
  return {any_command::of<Commands>()...};
}

/// The two status bytes, and any warning.
std::string to_string(const reply_status& shown);

/// Its name.
inline std::string to_string(const device_model& shown) { return std::string{shown.name}; }

/// The fields.
inline std::string to_string(const call_result& shown) { return to_string(shown.fields); }

/// The fields.
inline std::string to_string(const decoded_fields& shown) { return to_string(shown.fields); }

}  // namespace hart

template <>
struct fmt::formatter<hart::reply_status> : hart::detail::to_string_formatter<hart::reply_status> {
};

template <>
struct fmt::formatter<hart::device_model> : hart::detail::to_string_formatter<hart::device_model> {
};

template <>
struct fmt::formatter<hart::call_result> : hart::detail::to_string_formatter<hart::call_result> {};

template <>
struct fmt::formatter<hart::decoded_fields>
    : hart::detail::to_string_formatter<hart::decoded_fields> {};

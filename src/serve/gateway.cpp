#include "serve/gateway.hpp"

#include <hart/commands/gateway.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/commands/universal.hpp>
#include <hart/frame/encoder.hpp>

#include "master/device_session.hpp"
#include "master/forwarding.hpp"

#include <boost/endian/conversion.hpp>

namespace hart::detail::ip {
namespace {

constexpr std::uint16_t read_subscription = 532;
constexpr std::uint16_t write_subscription = 533;
constexpr std::uint8_t no_such_sub_device = 9;
constexpr std::uint8_t no_such_card = 20;
constexpr std::uint8_t no_such_channel = 21;
constexpr std::uint8_t unknown_id = 65;

reply with_code(std::uint8_t code) { return {.response_code = code}; }

template <described Fields>
reply with_fields(const Fields& content) {
  return {.data = encode_reply(content, 7)};
}

// Only "busy" promises that nothing was done. Code 35 leaves that open.
reply with_failure(const error& cause) {
  if (cause.code() == errc::cancelled) throw error{cause};
  if (cause.kind() == error_kind::bad_input) return with_code(response_code::access_restricted);
  const bool untouched = cause.code() == errc::device_busy || cause.code() == errc::queue_full;
  return with_code(untouched ? response_code::busy : response_code::delayed_response_dead);
}

// Both commands begin with a card and a channel, and need a third byte.
std::optional<reply> refusal_of_place(byte_view data) {
  if (data.size() < 3) return with_code(response_code::too_few_bytes);
  if (data[0] != 0) return with_code(no_such_card);
  if (data[1] != 0) return with_code(no_such_channel);
  return std::nullopt;
}

}  // namespace

bytes reply_to(const frame_view& asked, reply content) {
  const frame_envelope envelope{asked.address(), asked.master()};
  content.command = asked.command() > 0xFF ? asked.command() : asked.command_byte();
  try {
    return encode_reply(envelope, content);
  } catch (const error&) {
    // A long reply does not fit inside command 77.
    return encode_reply(envelope, {content.command, response_code::delayed_response_dead});
  }
}

gateway::gateway(std::shared_ptr<engine> link, bool allow_writes, std::uint32_t device_id)
    : devices{link},
      link_{std::move(link)},
      allow_writes_{allow_writes},
      // Manufacturer 253 is "special".
      identity_{.device_type = 0xFD7F,
                .hart_revision = 7,
                .device_revision = 1,
                .software_revision = 1,
                .hardware_revision = 1,
                .signalling = signalling::special,
                .flags = flags<device_flag>{}.set(device_flag::protocol_bridge),
                .device_id = device_id,
                .reply_preambles = 5,
                .last_variable_code = 0,
                .change_counter = 0,
                .extended_status = flags<extended_status>{},
                .manufacturer = 253,
                .distributor = 253,
                .profile = device_profile::ip_io_system} {}

task<bytes> gateway::answer(bytes asked, subscriptions& subscribed) {
  const frame_view frame = inspect_frame(asked).frame().value();
  reply content;
  if (frame.address() != address{polling_address{0}} &&
      frame.address() != address{identity_.long_address()}) {
    content = co_await pass_on(frame);
  } else if (frame.command() == forward_to_sub_device::info.number) {
    const bytes inner = forwarded_in(frame);
    const auto refusal = refusal_of_place(frame.data());
    if (refusal) co_return reply_to(frame, *refusal);
    content = co_await forward(inner);
  } else if (frame.command() == poll_sub_device::info.number) {
    content = co_await poll(frame.data());
  } else {
    content = answer_itself(frame, subscribed);
  }
  co_return reply_to(frame, std::move(content));
}

task<reply> gateway::pass_on(frame_view asked) {
  if (asked.command() != asked.command_byte() && asked.command() <= 0xFF)
    co_return with_code(response_code::not_implemented);
  exchange wanted{asked.address(), {asked.command(), {asked.data().begin(), asked.data().end()}}};
  // Of a device that is not listed, only the standard commands are known.
  const sub_device_list::entry* listed = devices.find(wanted.destination);
  const identity known = listed == nullptr ? identity{} : listed->found.identity;
  if (listed != nullptr) {
    wanted.preambles = preambles_for(known);
    wanted.via = listed->found.via;
  }
  // Another device may have taken a polling address since, and give a number another meaning.
  const auto bound = link_->plugins().for_type(
      std::holds_alternative<unique_id>(wanted.destination) ? known.device_type : 0);
  wanted.plugin = bound.get();
  if (const any_command* described = bound ? bound->find(asked.command()) : nullptr) {
    wanted.request.effect = described->effect_of(asked.data(), known.hart_revision);
    wanted.request.secret = described->carries_password();
  }
  if (!allow_writes_ && wanted.request.effect != effect::read)
    co_return with_code(response_code::access_restricted);
  auto sending = attempt(link_->transact(std::move(wanted)));
  const result<reply> outcome = co_await sending;
  co_return outcome ? *outcome : with_failure(outcome.error());
}

task<reply> gateway::forward(byte_view data) {
  const auto inner = inspect_frame(data).frame();
  if (!inner || inner->type() != frame_type::request)
    co_return with_code(response_code::too_few_bytes);
  const reply content = co_await pass_on(*inner);
  if (content.response_code == response_code::delayed_response_dead) co_return content;
  const bytes frame = reply_to(*inner, content);
  // Card 0 and channel 0, then the frame without its checksum.
  reply outer{.data = bytes(frame.size() + 1)};
  std::copy(frame.begin(), frame.end() - 1, outer.data.begin() + 2);
  co_return outer;
}

task<reply> gateway::poll(byte_view data) {
  if (const auto refusal = refusal_of_place(data)) co_return *refusal;
  if (data[2] > polling_address::highest) co_return with_code(response_code::invalid_selection);
  const auto found = co_await attempt(devices.poll(polling_address{data[2]}));
  if (found) co_return with_fields(found->identity);
  co_return found.error().code() == errc::no_reply ? with_code(no_such_sub_device)
                                                   : with_failure(found.error());
}

reply gateway::answer_itself(const frame_view& asked, subscriptions& subscribed) const {
  switch (asked.command()) {
    case read_unique_identifier::info.number:
      return with_fields(identity_);
    case read_primary_variable::info.number:
      return with_fields(quantity{unit::not_used, no_value});
    case read_tag::info.number:
      return with_fields(write_tag{"GATEWAY", "LIBHART", std::chrono::year{1900} / 1 / 1});
    case read_long_tag::info.number:
      return with_fields(write_long_tag{"libhart gateway"});
    case read_additional_status::info.number:
      return {.data = bytes(9)};
    case read_io_capabilities::info.number:
    case read_sub_device::info.number:
      return list(asked);
    case read_subscription:
    case write_subscription:
      return subscribe(asked, subscribed);
    default:
      return with_code(response_code::not_implemented);
  }
}

reply gateway::list(const frame_view& asked) const {
  if (!devices.usable()) return with_code(response_code::busy);
  if (asked.command() == read_io_capabilities::info.number) {
    return with_fields(read_io_capabilities::reply{
        .devices_per_channel = polling_address::highest + 1,
        .devices = static_cast<std::uint16_t>(devices.all().size() + 1)});
  }
  if (asked.data().size() < 2) return with_code(response_code::too_few_bytes);
  const std::uint16_t index = decode<read_sub_device>(asked.data()).index;
  if (index > devices.all().size()) return with_code(response_code::invalid_selection);
  const auto [found, long_tag] =
      index == 0 ? sub_device_list::entry{{identity_}} : devices.all()[index - 1U];
  const identity& known = found.identity;
  return with_fields(read_sub_device::reply{
      index, 0, 0, known.manufacturer_id(), known.device_type, known.device_id, known.hart_revision,
      long_tag, known.device_revision, known.profile.value_or(device_profile::process_device),
      known.distributor.value_or(known.manufacturer_id())});
}

reply gateway::subscribe(const frame_view& asked, subscriptions& subscribed) const {
  constexpr std::size_t id_size = 5;
  const byte_view data = asked.data();
  const bool writing = asked.command() == write_subscription;
  if (data.size() < id_size + (writing ? 2 : 0)) return with_code(response_code::too_few_bytes);
  // The id comes with all 16 bits of the device type, of which an address has 14.
  const std::uint64_t id = boost::endian::load_big_u40(data.data()) & 0x3F'FFFF'FFFFU;
  if (id != 0 && devices.find(unique_id{id}) == nullptr) return with_code(unknown_id);
  if (writing && id == 0) subscribed.clear();
  if (writing) subscribed[id] = boost::endian::load_big_u16(&data[id_size]);
  reply answered{.data = bytes(id_size + 2)};
  std::copy_n(data.begin(), id_size, answered.data.begin());
  boost::endian::store_big_u16(&answered.data[id_size],
                               subscribed[subscribed.contains(id) ? id : 0]);
  return answered;
}

}  // namespace hart::detail::ip

#include "modbus/bus_session.hpp"

#include "modbus/functions.hpp"
#include "modbus/words.hpp"
#include "model/plugins/interceptor.hpp"
#include "model/text/unknown_outcome.hpp"

namespace hart::modbus {

unit_session& as_unit(session& device) {
  if (auto* const unit = dynamic_cast<unit_session*>(&device)) return *unit;
  throw error{errc::wrong_device, "this is for Modbus devices: use a modbus-rtu: link"};
}

namespace detail {

void check_unit(unit_address unit) {
  check_frame(unit, {});
  if (unit != broadcast_address) return;
  throw error{errc::value_too_small,
              "unit 0 is for broadcasts, which none answers: choose a unit from 1 to 247"};
}

bus_session::bus_session(std::shared_ptr<engine> link, unit_address unit,
                         std::shared_ptr<const hart::plugin> bound, bool probe)
    : link_{std::move(link)},
      plugin_{std::move(bound)},
      unit_{unit},
      identity_{
          .device_type = plugin_->model.type, .address = unit.number, .protocol = protocol::modbus},
      probe_{probe} {}

void bus_session::follow(unit_address unit) {
  check_unit(unit);
  unit_ = unit;
  identity_.address = unit.number;
}

task<reply> bus_session::transact(request sent) {
  auto sending =
      hart::detail::interceptor::send_through(*this, std::move(sent), [this](request passed) {
        return link_->transact({unit_, std::move(passed), probe_ && !answered_}, plugin_.get());
      });
  reply received = co_await sending;
  answered_ = true;
  co_return received;
}

task<registers> bus_session::access(request sent, std::uint16_t first) {
  const std::string_view verb =
      sent.command == static_cast<std::uint16_t>(function::write_register) ? "write" : "read";
  const bool is_read = sent.effect == effect::read;
  auto sending = transact(std::move(sent));
  const reply received = co_await sending;
  const exception_code exception{received.response_code};
  if (!is_read && (exception == exception_code::acknowledge ||
                   exception == exception_code::gateway_target_silent)) {
    throw hart::detail::unknown_outcome(
        received.command, error{errc::refused, exception_meaning(received.response_code)},
        "function");
  }
  if (const std::uint8_t code = received.response_code; code != 0) {
    throw error::refusal(
        code, fmt::format("unit {} refused to {} register 0x{:04X} with exception {}: {}", unit_,
                          verb, first, code, exception_meaning(code)));
  }
  co_return registers_in(received);
}

task<registers> bus_session::read(std::uint16_t first, std::size_t count) {
  return read_block(first, count, effect::read, false);
}

task<registers> bus_session::read_block(std::uint16_t first, std::size_t count, effect risk,
                                        bool secret) {
  const auto asking = [&](std::uint16_t from, std::size_t many) {
    request sent = read_holding_registers(from, many);
    sent.effect = risk;
    sent.secret = secret;
    return access(std::move(sent), from);
  };
  auto as_block = asking(first, count);
  if (count == 1) co_return co_await as_block;
  if (!singly_) {
    result<registers> block = co_await attempt(std::move(as_block));
    const auto refusal = exception_of(block.error());
    if (refusal != exception_code::illegal_data_address &&
        refusal != exception_code::illegal_data_value) {
      co_return std::move(block).value();
    }
  }
  registers contents;
  while (contents.size() < count) {
    auto single = asking(static_cast<std::uint16_t>(first + contents.size()), 1);
    const registers one = co_await single;
    contents.push_back(one.front());
  }
  singly_ = true;
  co_return contents;
}

task<> bus_session::write(std::uint16_t first, registers contents, effect risk) {
  return write_each(first, std::move(contents), risk, false);
}

task<> bus_session::write_each(std::uint16_t first, registers contents, effect risk, bool secret) {
  check_block(first, contents.size(), UINT16_MAX);
  for (const std::uint16_t content : contents) {
    request sent = write_register(first, content, risk);
    sent.secret = secret;
    auto writing = access(std::move(sent), first++);
    co_await writing;
  }
}

task<reply> bus_session::access_registers(const command_info& command, request sent) {
  if (sent.data.size() % 2 != 0) {
    throw error{errc::invalid_value, fmt::format("{} does not fill whole registers", command.name)};
  }
  reply received{command.number, 0, 0, sent.data};
  try {
    if (sent.data.empty()) {
      auto reading = read_block(command.number, command.registers, sent.effect, sent.secret);
      const registers contents = co_await reading;
      for (const std::uint16_t content : contents) append_word(received.data, content);
    } else {
      auto writing = write_each(command.number, words_in(sent.data), sent.effect, sent.secret);
      co_await writing;
    }
  } catch (const error& failure) {
    const auto code = failure.response_code();
    if (!code) throw;
    received.response_code = *code;
    received.data.clear();
  }
  co_return received;
}

}  // namespace detail
}  // namespace hart::modbus

#include <hart/modbus/counters.hpp>
#include <hart/modbus/frame.hpp>

#include "modbus/functions.hpp"
#include "model/text/counters_text.hpp"

#include <boost/crc.hpp>

namespace hart::modbus {
namespace {

std::uint16_t crc_of(byte_view data) noexcept {
  boost::crc_optimal<16, 0x8005, 0xFFFF, 0, true, true> crc;
  crc.process_bytes(data.data(), data.size());
  return static_cast<std::uint16_t>(crc.checksum());
}

}  // namespace

bytes encode_frame(unit_address unit, std::uint8_t function, byte_view data) {
  detail::check_frame(unit, data);
  bytes frame(data.size() + detail::frame_overhead);
  frame[0] = static_cast<std::uint8_t>(unit.number);
  frame[1] = function;
  std::copy(data.begin(), data.end(), frame.begin() + 2);
  const std::size_t covered = data.size() + 2;
  const std::uint16_t crc = crc_of(byte_view{frame}.first(covered));
  frame[covered] = static_cast<std::uint8_t>(crc);
  frame[covered + 1] = static_cast<std::uint8_t>(crc >> 8U);
  return frame;
}

result<frame_view> parse_frame(byte_view raw) {
  if (raw.size() < detail::frame_overhead) return error{errc::damaged_reply, "too few bytes"};
  if (crc_of(raw) != 0) return error{errc::damaged_reply, "wrong CRC"};
  return frame_view{{raw[0]}, raw[1], raw.subspan(2, raw.size() - detail::frame_overhead)};
}

std::string exception_meaning(std::uint8_t code) {
  switch (static_cast<exception_code>(code)) {
    case exception_code::illegal_function:
      return "illegal function: the unit lacks it, or does not allow it now";
    case exception_code::illegal_data_address:
      return "illegal data address: the unit lacks that register, or does not allow this use of it";
    case exception_code::illegal_data_value:
      return "illegal data value: the unit does not take that value or count";
    case exception_code::device_failure:
      return "device failure: the unit failed while carrying out the request";
    case exception_code::acknowledge:
      return "acknowledge: the unit accepted the request and is still working on it";
    case exception_code::device_busy:
      return "device busy: nothing was done, so try again later";
    case exception_code::memory_parity_error:
      return "memory parity error: the unit found its record file damaged";
    case exception_code::gateway_path_unavailable:
      return "gateway path unavailable: the gateway has no route to that unit";
    case exception_code::gateway_target_silent:
      return "gateway target silent: the unit behind the gateway did not answer";
  }
  return "an exception that Modbus does not define: see the unit's manual";
}

std::optional<exception_code> exception_of(const error& failure) noexcept {
  const auto code = failure.response_code();
  if (failure.code() != errc::refused || !code) return std::nullopt;
  return static_cast<exception_code>(*code);
}

std::string to_string(const link_counters& counters) {
  return hart::detail::counters_text(counters);
}

}  // namespace hart::modbus

#include <hart/commands/response_codes.hpp>
#include <hart/model/command.hpp>

namespace hart {
namespace {

enum class communication_fault : std::uint8_t {
  buffer_overflow = 0x02,
  checksum = 0x08,
  framing = 0x10,
  overrun = 0x20,
  parity = 0x40,
};
BOOST_DESCRIBE_ENUM(communication_fault, buffer_overflow, checksum, framing, overrun, parity)

constexpr auto meanings = std::to_array<response_text>({
    {0, "success"},
    {1, "undefined error"},
    {2, "invalid selection"},
    {3, "a value is too large"},
    {4, "a value is too small"},
    {5, "too few data bytes"},
    {6, "device-specific error"},
    {7, "the device is write protected"},
    {16, "access restricted"},
    {17, "invalid device variable code"},
    {18, "invalid unit"},
    {19, "that device variable is not allowed here"},
    {20, "invalid extended command number"},
    {32, "busy"},
    {33, "a delayed response has begun"},
    {34, "a delayed response is running"},
    {35, "the delayed response failed"},
    {36, "another delayed response is running"},
    {64, "command not implemented"},
});

}  // namespace

std::string standard_meaning(std::uint8_t code) {
  if (is_communication_error(code)) {
    const flags<communication_fault> faults{static_cast<std::uint8_t>(code & 0x7AU)};
    return faults.any() ? fmt::format("communication error: {}", faults) : "communication error";
  }
  for (const response_text& text : meanings) {
    if (text.code == code) return std::string{text.meaning};
  }
  return is_refusal(code) ? "an error that the device's manual explains"
                          : "a warning that the device's manual explains";
}

}  // namespace hart

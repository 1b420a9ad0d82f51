#include "audio/sound_card.hpp"

#include <hart/model/text.hpp>

#include <fmt/core.h>

#include <cerrno>
#include <system_error>

namespace hart::detail {

error card_open_error(int number, std::string_view device, std::string_view use) {
  const std::string name = in_quotes(device);
  switch (number) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
      return error{errc::port_not_found,
                   fmt::format("there is no sound device {} to {} on: check that it is plugged "
                               "in, and list the names with `aplay -L` and `arecord -L`",
                               name, use)};
    case EBUSY:
    case EAGAIN:
      return error{errc::port_in_use,
                   fmt::format("sound device {} is in use: close the program that holds it, or "
                               "turn the card off in the desktop's sound settings",
                               name)};
    case EACCES:
    case EPERM:
      return error{errc::port_denied,
                   fmt::format("no permission to open sound device {}: join the group `audio`, "
                               "and log in again",
                               name)};
    default:
      return error{errc::port_unsuitable,
                   fmt::format("cannot {} on sound device {} ({}): check its name against "
                               "`aplay -L` and `arecord -L`",
                               use, name, std::generic_category().message(number))};
  }
}

}  // namespace hart::detail

#include "audio/sound_card.hpp"

namespace hart::detail {

std::unique_ptr<sound_card> make_system_card(const card_settings& /*settings*/) {
  throw error{errc::invalid_link,
              "this libhart was built without ALSA, which `audio:` needs: install ALSA's "
              "development files (libasound2-dev), and build it again"};
}

}  // namespace hart::detail

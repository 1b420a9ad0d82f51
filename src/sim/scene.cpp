#include "sim/scene.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include <algorithm>

namespace hart::sim::detail {

void check_scene(std::string_view scene, std::initializer_list<std::string_view> known) {
  if (scene.empty() || std::ranges::find(known, scene) != known.end()) return;
  throw error{errc::unknown_name,
              fmt::format("this simulated instrument has no scene {}: it has +{}", in_quotes(scene),
                          fmt::join(known, ", +"))};
}

}  // namespace hart::sim::detail

#pragma once

#include "master/passwords.hpp"

#include <map>

namespace hart::analysis {

/// Explains HART frames field by field. It learns each device's plugin and revision from its
/// identity.
class hart_explainer {
 public:
  /// `chosen`, unless it is null, is the plugin of every device.
  hart_explainer(const registry& plugins, std::shared_ptr<const plugin> chosen);

  /// Adds the explanation to `members`. False if the frame makes no sense.
  bool explain(byte_view raw, value::record& members);

 private:
  struct known_device {
    const plugin* bound;  ///< Null if no plugin suits it.
    unsigned revision;
  };

  [[nodiscard]] known_device device_at(const address& where) const;
  void learn(const frame_view& frame);
  void add_content(const frame_view& frame, bool secret, value::record& members);

  registry plugins_;
  std::shared_ptr<const plugin> chosen_;
  detail::password_filter passwords_;
  std::map<std::string, known_device> devices_;
};

}  // namespace hart::analysis

#pragma once

#include "cli/invocation.hpp"
#include "master/passwords.hpp"

namespace hart::cli {

/// Explains frames field by field. It learns each device's plugin and revision from its identity.
class frame_explainer {
 public:
  explicit frame_explainer(const invocation& given);

  /// Adds the explanation to `members`. False if the frame makes no sense.
  bool explain(const frame_candidate& heard, value::record& members);

  /// The same, printed behind the members of `lead`.
  bool print_frame(const frame_candidate& heard, value::record lead = {});

 private:
  struct known_device {
    const plugin* bound;
    unsigned revision;
  };

  [[nodiscard]] known_device device_at(const address& where) const;
  void learn(const frame_view& frame);
  void add_content(const frame_view& frame, bool secret, value::record& members);

  bool json_;
  const plugin* chosen_ = nullptr;
  detail::password_filter passwords_;
  std::map<std::string, known_device> devices_;
};

}  // namespace hart::cli

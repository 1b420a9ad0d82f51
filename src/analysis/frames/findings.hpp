#pragma once

#include <hart/analysis/decode.hpp>
#include <hart/model/plugin.hpp>

namespace hart::analysis {

/// Passes what a reader finds to the caller's hooks, and keeps count.
class findings {
 public:
  explicit findings(const decode_options& options) : options_{options} {}

  /// `lead` says where it was found, and goes in front of its own members.
  void add(explanation found, const value::record& lead) {
    auto& members = std::get<value::record>(found.record.data);
    members.insert(members.begin(), lead.begin(), lead.end());
    ++summary_.frames;
    summary_.all_good = summary_.all_good && found.good;
    if (options_.on_frame) options_.on_frame(found);
  }

  void notice(std::string_view words, bool is_damage = false) {
    summary_.all_good = summary_.all_good && !is_damage;
    if (options_.on_notice) options_.on_notice(words);
  }

  [[nodiscard]] const decode_summary& summary() const noexcept { return summary_; }

 private:
  const decode_options& options_;
  decode_summary summary_;
};

/// Whether the options name a Modbus instrument. Errors: throws `errc::unknown_name`.
inline bool is_modbus(const registry& plugins, const decode_options& options) {
  return !options.device.empty() &&
         plugins.named(options.device)->model.protocol == protocol::modbus;
}

}  // namespace hart::analysis

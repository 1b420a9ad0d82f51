#pragma once

#include <hart/model/bytes.hpp>
#include <hart/model/value.hpp>

#include <memory>

namespace hart {
class registry;
}  // namespace hart

namespace hart::analysis {

/// A frame or a HART-IP message, field by field.
struct explanation {
  value record;      ///< With the keys of `hartctl decode --json`. Passwords are blanked.
  bool good = true;  ///< False if it is damaged or makes no sense; a member `problem` says why.
};

/// Explains the frames of one link, in the order in which they passed. It learns a HART device's
/// plugin and revision from its identity, and a Modbus reply's registers from the request.
class explainer {
 public:
  /// With the name of a plugin in `device`, every frame is read as that instrument's and in its
  /// protocol. Otherwise the frames are HART. Memory: `plugins` is copied.
  /// Errors: throws `errc::unknown_name`.
  explicit explainer(const registry& plugins, std::string_view device = {});
  explainer(explainer&&) noexcept;
  explainer& operator=(explainer&&) noexcept;
  ~explainer();

  /// One frame through its check bytes, with or without preambles. A damaged one is no error.
  explanation explain(byte_view frame);

 private:
  struct state;

  std::unique_ptr<state> state_;
};

/// The record, on one line.
inline std::string to_string(const explanation& shown) { return to_string(shown.record); }

}  // namespace hart::analysis

template <>
struct fmt::formatter<hart::analysis::explanation>
    : hart::detail::to_string_formatter<hart::analysis::explanation> {};

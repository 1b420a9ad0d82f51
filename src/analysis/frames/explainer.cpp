#include <hart/analysis/explainer.hpp>

#include "analysis/frames/hart_explainer.hpp"
#include "analysis/frames/modbus_explainer.hpp"

namespace hart::analysis {

struct explainer::state {
  std::variant<hart_explainer, modbus_explainer> of_protocol;
};

explainer::explainer(const registry& plugins, std::string_view device) {
  auto chosen = device.empty() ? nullptr : plugins.named(device);
  if (chosen && chosen->model.protocol == protocol::modbus) {
    state_ = std::make_unique<state>(state{modbus_explainer{std::move(chosen)}});
  } else {
    state_ = std::make_unique<state>(state{hart_explainer{plugins, std::move(chosen)}});
  }
}

explainer::explainer(explainer&&) noexcept = default;
explainer& explainer::operator=(explainer&&) noexcept = default;
explainer::~explainer() = default;

explanation explainer::explain(byte_view frame) {
  value::record members;
  const bool good =
      std::visit([&](auto& each) { return each.explain(frame, members); }, state_->of_protocol);
  return {{std::move(members)}, good};
}

}  // namespace hart::analysis

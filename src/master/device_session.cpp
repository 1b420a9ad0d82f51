#include "master/device_session.hpp"

#include <hart/commands/response_codes.hpp>

#include "commands/generic_reports.hpp"
#include "model/plugins/interceptor.hpp"

namespace hart::detail {
namespace {

class device_session final : public session {
 public:
  device_session(std::shared_ptr<engine> link, const found_device& found,
                 std::shared_ptr<const hart::plugin> bound)
      : link_{std::move(link)},
        plugin_{std::move(bound)},
        identity_{found.identity.device_type,
                  found.identity.device_id,
                  found.identity.hart_revision,
                  found.polled_at,
                  protocol::hart,
                  is_gateway(found.identity)},
        preambles_{preambles_for(found.identity)},
        via_{found.via} {}

  [[nodiscard]] const device_identity& identity() const noexcept override { return identity_; }
  [[nodiscard]] const hart::plugin& plugin() const noexcept override { return *plugin_; }
  [[nodiscard]] scheduler& clock() const noexcept override { return link_->clock(); }

  task<reply> transact(request sent) override {
    const any_command* known = plugin_->find(sent.command);
    sent.secret = sent.secret || (known != nullptr && known->carries_password());
    return interceptor::send_through(*this, std::move(sent), [this](request passed) {
      return link_->transact({make_unique_id(identity_.device_type, identity_.device_id),
                              std::move(passed),
                              preambles_,
                              {},
                              via_,
                              plugin_.get()});
    });
  }

 protected:
  [[nodiscard]] bool is_refusal(std::uint8_t code) const noexcept override {
    return hart::is_refusal(code);
  }
  [[nodiscard]] std::string standard_meaning(std::uint8_t code) const override {
    return hart::standard_meaning(code);
  }

 private:
  std::shared_ptr<engine> link_;
  std::shared_ptr<const hart::plugin> plugin_;
  device_identity identity_;
  std::uint8_t preambles_;
  std::optional<io_route> via_;
};

// Driven as `generic`, a device is still looked at by its own plugin. Only that plugin's procedures
// can put back an inhibit that a test current has ended, or know what a change does to a detector.
task<safety_state> look_as(std::shared_ptr<const plugin> own, session& device,
                           const safety_state* before) {
  safety_state seen = co_await own->look(device, before);
  if (before == nullptr && std::ranges::count(seen.held, false, &held_output::is_test) != 0) {
    throw error{errc::wrong_device, "an output is inhibited: use this device's own plugin"};
  }
  if (const known_instrument* known = lacking_its_plugin(device)) {
    const std::string reason = plugin_missing(*known).description;
    if (known->detects_gas_or_flame) {
      seen.alarms_unknown = reason;
    } else if (std::ranges::count(seen.cautions, reason) == 0) {
      seen.cautions.push_back(reason);
    }
  }
  co_return seen;
}

}  // namespace

std::uint8_t preambles_for(const identity& found) noexcept {
  return std::clamp<std::uint8_t>(found.request_preambles, 5, 20);
}

std::shared_ptr<session> make_session(std::shared_ptr<engine> link, const found_device& found,
                                      std::string_view plugin_name) {
  auto bound = link->plugins().bind(found.identity.device_type, plugin_name);
  if (!bound) {
    throw error{errc::unknown_name,
                fmt::format("no plugin suits device type 0x{:04X}: add the generic one",
                            found.identity.device_type)};
  }
  const auto own = link->plugins().for_type(found.identity.device_type);
  if (own && own != bound && own->look) {
    plugin guarded = *bound;
    guarded.look = [own](session& device, const safety_state* before) {
      return look_as(own, device, before);
    };
    bound = std::make_shared<const plugin>(std::move(guarded));
  }
  return std::make_shared<device_session>(std::move(link), found, std::move(bound));
}

}  // namespace hart::detail

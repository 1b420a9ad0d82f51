#include "master/device_session.hpp"

#include <hart/commands/response_codes.hpp>

namespace hart::detail {
namespace {

constexpr std::uint8_t fewest_preambles = 5;
constexpr std::uint8_t most_preambles = 20;

class device_session final : public session {
 public:
  device_session(std::shared_ptr<engine> link, const hart::identity& found,
                 std::shared_ptr<const hart::plugin> bound, std::optional<unsigned> found_at)
      : link_{std::move(link)},
        plugin_{std::move(bound)},
        identity_{found.device_type, found.device_id, found.hart_revision, found_at},
        preambles_{std::clamp(found.request_preambles, fewest_preambles, most_preambles)} {}

  [[nodiscard]] const device_identity& identity() const noexcept override { return identity_; }
  [[nodiscard]] const hart::plugin& plugin() const noexcept override { return *plugin_; }
  [[nodiscard]] scheduler& clock() const noexcept override { return link_->clock(); }

  task<reply> transact(request sent) override {
    const any_command* known = plugin_->find(sent.command);
    sent.secret = sent.secret || (known != nullptr && known->carries_password());
    return link_->transact(
        {make_unique_id(identity_.type, identity_.id), std::move(sent), preambles_, {}});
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
};

}  // namespace

std::shared_ptr<session> make_session(std::shared_ptr<engine> link, const identity& found,
                                      std::shared_ptr<const plugin> bound, std::optional<unsigned> found_at) {
  if (!bound) {
    throw error{errc::unknown_name,
                fmt::format("no plugin suits device type 0x{:04X}: add the generic one",
                            found.device_type)};
  }
  return std::make_shared<device_session>(std::move(link), found, std::move(bound), found_at);
}

}  // namespace hart::detail

#include <hart/commands/response_codes.hpp>
#include <hart/frame/encoder.hpp>
#include <hart/sim/loop.hpp>

#include "campaign/faulty_port.hpp"
#include "campaign/simulated_faults.hpp"
#include "campaign/stage.hpp"
#include "links/hart/channels.hpp"

namespace hart::campaign {
namespace {

using namespace std::chrono_literals;

constexpr std::array<simulated_fault, 10> loop_faults{{
    {"damaged request", sim::fault_kind::request_parity},
    {"echo", sim::fault_kind::echo},
    {"late reply", sim::fault_kind::late_reply, 320ms},
    {"late reply", sim::fault_kind::late_reply, 600ms},
    {"late reply", sim::fault_kind::late_reply, 1000ms},
    {"split delivery", sim::fault_kind::split_reply, 30ms},
    {"split delivery", sim::fault_kind::split_reply, 150ms},
    {"split delivery", sim::fault_kind::split_reply, 250ms},
    {"delayed response", sim::fault_kind::delayed_response, 100ms},
    {"delayed response", sim::fault_kind::delayed_response, 2000ms},
}};

// Few, so that the same command often follows itself. Those above 255 travel in command 31.
constexpr std::array<std::array<std::uint16_t, 2>, 3> commands_by_effect{
    {{130, 1000}, {140, 1001}, {150, 1002}}};

constexpr unique_id id_of(unsigned device) { return make_unique_id(0x2601, 0x100 + device); }

class noting_instrument final : public sim::instrument {
 public:
  noting_instrument(unsigned number, bool bursts, weather& sky, ledger& record)
      : number_{number}, bursts_{bursts}, sky_{sky}, record_{record}, power_{sky} {}

  [[nodiscard]] polling_address poll_address() const override { return {number_}; }
  void set_poll_address(polling_address /*address*/) override {}
  [[nodiscard]] unique_id long_address() const override { return id_of(number_); }
  [[nodiscard]] unsigned reply_preambles() const override { return 5; }
  [[nodiscard]] bool bursting() const override { return bursts_; }

  std::optional<reply> answer(const sim::received_request& request, time_point now) override {
    if (request.data.size() != 2 || power_.fails(now)) return std::nullopt;
    const std::size_t index = request.data[0] * 256U + request.data[1];
    bytes data = record_.carried_out(index, number_, sky_.noise(6));
    if (power_.fails(now)) return std::nullopt;
    return reply{request.command, 0, 0, std::move(data)};
  }

  std::optional<reply> next_burst(bool /*primary_master*/, time_point /*now*/) override {
    ++sky_.struck["burst"];
    return reply{commands_by_effect[0][0], 0, 0, sky_.noise(6)};
  }

 private:
  unsigned number_;
  bool bursts_;
  weather& sky_;
  ledger& record_;
  power_supply power_;
};

// Puts junk, copies of replies, and other devices' replies on the wire.
class intruder final : private byte_stream::listener {
 public:
  intruder(sim::loop& wire, weather& sky, master_role victim)
      : clock_{wire.clock()},
        sky_{sky},
        victim_{victim},
        port_{wire.make_port()},
        due_{clock_.make_timer([this] { port_->write(planned_); })} {
    port_->open(*this);
    wire.watch([this](const sim::wire_frame& ended) { follow(ended); });
  }
  virtual ~intruder() = default;

 private:
  void follow(const sim::wire_frame& ended) {
    const auto frame = inspect_frame(ended.content).frame();
    if (!planned_.empty() || !frame || frame->master() != victim_) return;
    if (frame->type() == frame_type::reply && sky_.strikes("doubled frame")) {
      plan({ended.content.begin(), ended.content.end()}, {});
    } else if (sky_.strikes("foreign frame")) {
      plan(near_miss(*frame), sky_.up_to(20ms));
    } else if (sky_.strikes("junk")) {
      bytes junk = sky_.noise(1 + sky_.below(12));
      if (sky_.below(2) == 0) junk.insert(junk.begin(), {0xFF, 0xFF, 0x86});
      plan(std::move(junk), sky_.up_to(300ms));
    }
  }

  // Would answer the frame, but for its address, its master or its command.
  bytes near_miss(const frame_view& frame) {
    frame_envelope envelope{frame.address(), victim_, 5};
    reply content{frame.command(), 0, 0, sky_.noise(6)};
    const unsigned differs = sky_.below(3);
    if (differs == 0) envelope.address = id_of(devices);
    if (differs == 1) envelope.master = master_role{victim_ == master_role::primary};
    if (differs == 2) content.command += 5;
    return encode_reply(envelope, content);
  }

  void plan(bytes content, duration pause) {
    planned_ = std::move(content);
    due_->expire_at(clock_.now() + pause);
    sky_.lasts_until(clock_.now() + pause);
  }

  void on_bytes(byte_view /*received*/) override {}
  void on_bad_character() override {}
  void on_sent() override { planned_.clear(); }
  void on_lost(const error& /*cause*/) override {}

  scheduler& clock_;
  weather& sky_;
  master_role victim_;
  std::unique_ptr<byte_stream> port_;
  std::unique_ptr<timer> due_;
  bytes planned_;
};

// Notices when bit errors leave a frame whose parity and checksum hold. It shares no code with
// the decoder.
class checksum_watch {
 public:
  explicit checksum_watch(std::function<void()> on_passed) : on_passed_{std::move(on_passed)} {}

  void operator()(std::optional<std::uint8_t> value, bool changed) {
    if (!value || heard_.size() > 1000)
      heard_.erase(heard_.begin(), heard_.end() - (value ? 300 : 0));
    if (!value) return;
    heard_.push_back(*value);
    since_change_ = changed ? 1 : since_change_ + 1;
    if (since_change_ > longest_frame) return;
    std::uint8_t sum = 0;
    for (std::size_t size = 1; size <= std::min(heard_.size(), longest_frame); ++size) {
      const byte_view frame = byte_view{heard_}.last(size);
      sum ^= frame[0];
      if (sum == 0 && size >= since_change_ && size > 8 && (frame[0] == 0x82 || frame[0] == 0x86) &&
          frame[7] + 9U == size) {
        on_passed_();
      }
    }
  }

 private:
  std::function<void()> on_passed_;
  bytes heard_;
  std::size_t since_change_ = longest_frame;
};

class hart_stage final : public stage {
 public:
  hart_stage(scheduler& clock, weather& sky, ledger& record, trace_hook trace)
      : sky_{sky},
        record_{record},
        role_{sky.below(3) == 0 ? master_role::secondary : master_role::primary},
        wire_{clock, 1ms + sky.up_to(100ms)},
        intruder_{wire_, sky, role_},
        master_{detail::borrowed(clock), fmt::format("wire:loop?master={}", role_),
                options(std::move(trace)), detail::make_channel} {
    const bool bursts = sky.below(3) == 0;
    for (unsigned device = 0; device < devices; ++device) {
      wire_.add<noting_instrument>(device, bursts && device == 0, sky, record);
    }
    if (sky.below(3) == 0) add_second_master();
    for (const simulated_fault& fault : common_faults) inject(fault);
    for (const simulated_fault& fault : loop_faults) inject(fault);
  }

  task<reply> send(std::uint16_t index) override {
    const entry& asked = record_.entries[index];
    const auto command =
        commands_by_effect.at(static_cast<std::size_t>(asked.effect))[sky_.below(2)];
    const bytes data{static_cast<std::uint8_t>(index >> 8U), static_cast<std::uint8_t>(index)};
    return master_.transact({id_of(asked.device), {command, data, asked.effect}, 5});
  }

  void close() override {
    sky_.struck["second master's frame"] += master_.counters().other_master_frames;
    master_.close();
  }

 private:
  master_options options(trace_hook trace) {
    master_options made{.plugins = {}, .trace = std::move(trace)};
    made.schemes["wire"] = [this](scheduler& clock, link_string&) {
      // Such an echo looks like a duplicate master, which is remembered for ten seconds.
      const auto note = [this, &clock] {
        record_.note_undetectable();
        sky_.lasts_until(clock.now() + 10s);
      };
      return std::make_unique<faulty_port>(clock, sky_, wire_.make_port(), true,
                                           checksum_watch{note});
    };
    return made;
  }

  // It asks what ours does, so only the master bit tells the replies apart.
  void add_second_master() {
    wire_.add_master({master_role{role_ == master_role::primary},
                      id_of(sky_.below(devices)),
                      {commands_by_effect[0][0], {0xFF, 0xFF}, effect::read},
                      sky_.up_to(500ms)});
  }

  void inject(const simulated_fault& fault) {
    wire_.inject({fault.kind, sim::fault::always, 0, fault.span,
                  [this, name = fault.name](const frame_view&) { return sky_.strikes(name); }});
  }

  weather& sky_;
  ledger& record_;
  master_role role_;
  sim::loop wire_;
  intruder intruder_;
  detail::engine master_;
};

}  // namespace

protocol_under_test hart_loop() {
  return {[](scheduler& clock, weather& sky, ledger& record,
             trace_hook trace) -> std::unique_ptr<stage> {
            return std::make_unique<hart_stage>(clock, sky, record, std::move(trace));
          },
          is_refusal};
}

}  // namespace hart::campaign

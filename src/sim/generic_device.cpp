#include "sim/device_state.hpp"

namespace hart::sim {
namespace {

constexpr std::size_t remembered_requests = 10'000;

// Thrown by `stay_silent`.
struct silence : std::exception {};

bool is_among(std::uint16_t command, std::initializer_list<int> numbers) {
  return std::find(numbers.begin(), numbers.end(), command) != numbers.end();
}

bool revision_has(unsigned revision, std::uint16_t command) {
  if (is_among(command, {89, 90, 95, 103, 104})) return revision >= 7;
  return revision >= 6 || !is_among(command, {7, 8, 9, 20, 21, 22, 71, 72, 73, 76, 79, 105, 106});
}

bool is_meant_for_it(const received_request& request) {
  if (request.broadcast) return is_among(request.command, {11, 21, 73});
  return !request.short_frame || request.command == 0;
}

guard usual_guard(effect of_command) {
  if (of_command == effect::read) return guard::none;
  return of_command == effect::write ? guard::configuration : guard::write_protection;
}

void require(bool holds, std::string_view rule) {
  if (!holds) throw error{errc::invalid_value, fmt::format("a simulated device needs {}", rule)};
}

void check_address(const generic_options& options, polling_address address) {
  require(address.number <= (options.hart_revision == 5 ? 15 : polling_address::highest),
          "a polling address up to 15 in HART 5, or up to 63 later");
}

void check(const generic_options& options) {
  require(options.hart_revision >= 5 && options.hart_revision <= 7, "HART revision 5, 6 or 7");
  require(options.device_id <= 0xFFFFFF, "a device id of at most 24 bits");
  require(options.variables.size() < variable_code::percent_of_range, "fewer than 244 variables");
  require(options.assignments[0] < options.variables.size(), "a variable to serve as its PV");
  require(options.lower_range != options.upper_range, "a range whose ends differ");
  check_address(options, options.address);
  encode(write_tag{options.tag, options.descriptor, options.date});
  encode(write_message{options.message});
  encode(write_long_tag{options.long_tag});
}

}  // namespace

void detail::device_state::check_guard(guard level) const {
  const bool locked_out =
      lock == lock_mode::all || (lock != lock_mode::unlock && locked_by_primary != from_primary);
  if (level >= guard::write_protection && settings.write_protected)
    refuse(response_code::write_protected);
  if (level >= guard::lock && locked_out) refuse(response_code::access_restricted);
}

detail::handled detail::device_state::handle(const received_request& request) {
  from_primary = request.primary_master;
  reply_code = 0;
  try {
    const auto found = handlers.find(request.command);
    if (found == handlers.end()) refuse(response_code::not_implemented);
    // A copy, since a handler may replace itself.
    const command_handler handler = found->second;
    check_guard(handler.guard);
    bytes data =
        handler.run(request.data.first(std::min(request.data.size(), handler.known_bytes)));
    if (handler.guard == guard::configuration) device.mark_configuration_changed();
    return {reply{request.command, reply_code, 0, std::move(data)}, handler.effect};
  } catch (const silence&) {
    return {};
  } catch (const error& refusal) {
    if (!refusal.response_code()) throw;
    // The devices on a loop would all refuse a broadcast at once.
    if (request.broadcast) return {};
    return {reply{request.command, *refusal.response_code()}};
  }
}

generic_device::generic_device(generic_options options)
    : state_{std::make_unique<detail::device_state>(*this, std::move(options))} {
  const generic_options& held = settings();
  check(held);
  add_universal_commands();
  add_primary_variable_commands();
  add_device_variable_commands();
  add_management_commands();
  add_burst_commands();
  std::erase_if(state_->handlers, [&held](const auto& entry) {
    return held.commands.empty() ? !revision_has(held.hart_revision, entry.first)
                                 : !held.commands.contains(entry.first);
  });
}

generic_device::~generic_device() = default;

polling_address generic_device::poll_address() const { return settings().address; }

void generic_device::set_poll_address(polling_address address) {
  check_address(settings(), address);
  settings().address = address;
}

unique_id generic_device::long_address() const {
  return make_unique_id(settings().device_type, settings().device_id);
}

unsigned generic_device::reply_preambles() const { return settings().reply_preambles; }

generic_options& generic_device::settings() { return state_->settings; }

const generic_options& generic_device::settings() const { return state_->settings; }

const std::deque<request>& generic_device::carried_out() const { return state_->carried_out; }

time_point generic_device::now() const { return state_->now.value_or(time_point{}); }

bool generic_device::wake(time_point now) {
  const duration elapsed = now - state_->now.value_or(now);
  state_->now = now;
  if (!state_->clock_moment) state_->clock_moment = now;
  advance_to(now);
  state_->apply_damping(elapsed);
  return now >= state_->silent_until;
}

std::optional<reply> generic_device::answer(const received_request& request, time_point now) {
  if (!wake(now) || !is_meant_for_it(request)) return std::nullopt;
  ++state_->statistics.requests;
  auto [answer, carried_out] = state_->handle(request);
  if (carried_out) {
    auto& record = state_->carried_out;
    if (record.size() == remembered_requests) record.pop_front();
    record.push_back({request.command, {request.data.begin(), request.data.end()}, *carried_out});
  }
  if (answer) {
    ++state_->statistics.replies;
    answer->device_status = state_->status_for(request.primary_master);
    state_->flags_of(request.primary_master).cold_start = false;
  }
  if (std::exchange(state_->reset_pending, false)) power_cycle();
  return answer;
}

void generic_device::power_cycle() {
  for (detail::master_flags& master : state_->masters) master.cold_start = true;
  for (auto& entry : state_->paths) entry.second.simulated.reset();
  if (state_->lock == lock_mode::temporary) state_->lock = lock_mode::unlock;
  state_->fixed_current.reset();
  state_->squawk_until = time_point::min();
  state_->findable = false;
  state_->statistics = {};
  restarted();
}

void generic_device::on_raw(std::uint16_t number, hart::effect effect,
                            std::function<bytes(byte_view)> handler, const handling& how) {
  state_->handlers[number] = {std::move(handler), effect, how.guard.value_or(usual_guard(effect)),
                              how.known_bytes};
}

void generic_device::refuse(std::uint8_t code) {
  throw error::refusal(code, "the simulated device refused");
}

void generic_device::warn(std::uint8_t code) { state_->warn(code); }

void generic_device::stay_silent() { throw silence{}; }

void generic_device::fall_silent_for(duration pause) { state_->silent_until = now() + pause; }

void generic_device::refuse_if_unfit(const std::function<void()>& decode_and_check) {
  try {
    decode_and_check();
  } catch (const error& unfit) {
    if (unfit.code() == errc::malformed_reply) refuse(response_code::too_few_bytes);
    if (unfit.code() == errc::value_too_large) refuse(response_code::too_large);
    refuse(unfit.code() == errc::value_too_small ? response_code::too_small
                                                 : response_code::invalid_selection);
  }
}

}  // namespace hart::sim

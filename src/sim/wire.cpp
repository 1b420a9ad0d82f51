#include "sim/wire.hpp"

#include <algorithm>

namespace hart::sim::detail {
namespace {

// Six bits: the longest that a modem may take.
constexpr duration carrier_detect = std::chrono::milliseconds{5};

// What a serial driver would buffer.
constexpr std::size_t longest_run = 4096;

constexpr character garbled(std::uint8_t value) noexcept {
  return {static_cast<std::uint8_t>(value ^ 0x10U), true};
}

}  // namespace

tap::tap(std::shared_ptr<wire> connected_to) : wire_{std::move(connected_to)} {
  wire_->taps_.push_back(this);
}

tap::~tap() {
  *std::find(wire_->taps_.begin(), wire_->taps_.end(), this) = nullptr;
  for (auto& each : wire_->under_way_) {
    if (each.sender == this) each.sender = nullptr;
  }
}

wire::wire(scheduler& clock)
    : clock_{clock}, timer_{clock.make_timer([this] { pass_character(); })} {}

void wire::send(tap& sender, transmission sent, time_point start) {
  under_way& added = under_way_.emplace_back(under_way{&sender, std::move(sent), start});
  added.next_ends = end_of_next(added);
  arm();
}

void wire::stream(tap& sender, byte_view more) {
  auto run = std::find_if(under_way_.begin(), under_way_.end(),
                          [&sender](const under_way& each) { return each.sender == &sender; });
  if (run == under_way_.end()) {
    send(sender, {}, clock_.now());
    run = std::prev(under_way_.end());
  }
  bytes& content = run->sent.content;
  more = more.first(std::min(more.size(), longest_run - content.size()));
  content.insert(content.end(), more.begin(), more.end());
}

bool wire::carrier_at(time_point moment) const noexcept {
  return std::any_of(under_way_.begin(), under_way_.end(), [moment](const under_way& each) {
    return each.start + carrier_detect <= moment;
  });
}

bool wire::is_sending(const tap* sender) const noexcept {
  return std::any_of(under_way_.begin(), under_way_.end(),
                     [sender](const under_way& each) { return each.sender == sender; });
}

time_point wire::end_of_next(const under_way& each) noexcept {
  const duration pause = each.next >= each.sent.pause_before ? each.sent.pause : duration{};
  return each.start + timing::characters(each.next + 1) + pause;
}

wire::position wire::first_due() noexcept {
  return std::min_element(under_way_.begin(), under_way_.end(),
                          [](const under_way& left, const under_way& right) {
                            return left.next_ends < right.next_ends;
                          });
}

void wire::arm() {
  if (!under_way_.empty()) timer_->expire_at(first_due()->next_ends);
}

void wire::pass_character() {
  const auto survives_its_taps = shared_from_this();
  std::erase(taps_, nullptr);
  const auto from = first_due();
  const time_point end = from->next_ends;
  if (from->next < from->sent.content.size()) {
    const character heard = take_character(*from);
    for (std::size_t index = 0, count = taps_.size(); index != count; ++index) {
      tap* const listener = taps_[index];
      if (listener == nullptr || listener == from->sender) continue;
      if (!heard.bad_parity || !is_sending(listener)) {
        listener->on_character(heard, from->sender, end);
      }
    }
  }
  if (from->next == from->sent.content.size()) {
    finish(from);
  } else {
    from->next_ends = end_of_next(*from);
    arm();
  }
}

character wire::take_character(under_way& from) noexcept {
  bool overlapped = from.overlapped_until > from.next_ends - timing::characters(1);
  for (under_way& other : under_way_) {
    if (&other == &from || other.start >= from.next_ends) continue;
    other.overlapped_until = from.next_ends;
    overlapped = from.collided = other.collided = true;
  }
  const std::size_t index = from.next++;
  const std::uint8_t value = from.sent.content[index];
  return overlapped || index == from.sent.bad_parity_at ? garbled(value) : character{value};
}

void wire::finish(position ended) {
  const under_way done = std::move(*ended);
  under_way_.erase(ended);
  arm();
  // By index, because any of the calls that follow may remove a tap.
  const std::size_t count = taps_.size();
  const auto sender =
      static_cast<std::size_t>(std::find(taps_.begin(), taps_.end(), done.sender) - taps_.begin());
  if (done.collided) ++collisions_;
  if (hook_) hook_({done.start, done.next_ends, done.sent.content, done.collided});
  if (sender != count && taps_[sender] != nullptr) taps_[sender]->on_transmitted();
  for (std::size_t index = 0; index != count; ++index) {
    if (taps_[index] != nullptr) taps_[index]->on_carrier_off(done.next_ends);
  }
}

}  // namespace hart::sim::detail

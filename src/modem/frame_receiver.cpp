#include <hart/modem/frame_receiver.hpp>

#include <boost/container/static_vector.hpp>

#include <algorithm>

namespace hart::modem {

class frame_receiver::assembler final : public demodulator::listener {
 public:
  assembler(const demodulator_options& options, std::function<void(const heard_frame&)> on_frame)
      : source{options}, on_frame_{std::move(on_frame)} {}
  virtual ~assembler() = default;

  void on_character(const character& heard) override {
    if (heard.parity_error || heard.framing_error) {
      decoder_.bad_character(reporter{*this});
      recent_.clear();
      return;
    }
    if (recent_.size() == recent_.capacity())
      recent_.erase(recent_.begin(), recent_.begin() + longest_span);
    recent_.push_back(heard);
    decoder_.feed({&heard.value, 1}, reporter{*this});
  }

  void on_carrier_end(bool too_weak) override {
    weak_carriers += too_weak ? 1 : 0;
    decoder_.flush(reporter{*this});
    recent_.clear();
  }

  demodulator source;
  std::uint64_t weak_carriers = 0;

 private:
  static constexpr std::size_t most_preambles = 20;
  static constexpr std::size_t longest_span = most_preambles + longest_frame;

  struct reporter {
    assembler& owner;
    void operator()(const frame_candidate& found) const { owner.report(found); }
  };

  // Searched for, since a frame behind a false start ended some characters ago.
  void report(const frame_candidate& found) {
    const std::span<const character> recent{recent_.data(), recent_.size()};
    const auto own = std::ranges::find_end(recent, found.raw, {}, &character::value);
    const auto start = static_cast<std::size_t>(own.begin() - recent.begin());
    const std::size_t preambles = std::min({found.preambles, most_preambles, start});
    on_frame_({found, recent.subspan(start - preambles, preambles + own.size()), source.quality()});
  }

  std::function<void(const heard_frame&)> on_frame_;
  frame_decoder decoder_;
  boost::container::static_vector<character, 2 * longest_span> recent_;
};

frame_receiver::frame_receiver(const demodulator_options& options,
                               std::function<void(const heard_frame&)> on_frame)
    : assembler_{std::make_unique<assembler>(options, std::move(on_frame))} {}

frame_receiver::frame_receiver(frame_receiver&&) noexcept = default;
frame_receiver& frame_receiver::operator=(frame_receiver&&) noexcept = default;
frame_receiver::~frame_receiver() = default;

void frame_receiver::feed(std::span<const float> samples) {
  assembler_->source.feed(samples, *assembler_);
}

void frame_receiver::finish() {
  assembler_->source.finish(*assembler_);
  assembler_->on_carrier_end(false);
}

std::uint64_t frame_receiver::weak_carriers() const noexcept { return assembler_->weak_carriers; }

}  // namespace hart::modem

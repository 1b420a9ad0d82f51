#include "cli/terminal_attendant.hpp"

#include "cli/prompts.hpp"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

namespace hart::cli {
namespace {

// Where there is no bar, a log gets a passing state this often.
constexpr std::chrono::seconds transient_interval{5};

struct typed_measurement {
  float number = no_value;

  void describe(fields& field) { field("the answer", number); }
};

bool has_input() {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return poll(&input, 1, 0) > 0;
}

}  // namespace

terminal_attendant::terminal_attendant(scheduler& clock, bool animate,
                                       std::function<void()> on_closed)
    : clock_{clock}, bar_{animate}, on_closed_{std::move(on_closed)} {}

bool terminal_attendant::present() const { return can_ask(); }

void terminal_attendant::report(const progress& step) noexcept try {
  if (step.transient && asking_) return;
  if (step.transient && bar_.visible()) {
    bar_.show(to_string(step), step.fraction);
    return;
  }
  if (step.transient) {
    if (last_transient_ && clock_.now() - *last_transient_ < transient_interval) return;
    last_transient_ = clock_.now();
  }
  bar_.clear();
  if (!cli::report(to_string(step)) && on_closed_) std::exchange(on_closed_, {})();
} catch (const std::exception& failure) {
  cli::report(failure.what());
}

// Polled, so that the procedure's own timers run meanwhile.
task<std::string> terminal_attendant::next_answer(std::string question) {
  bar_.clear();
  tcflush(STDIN_FILENO, TCIFLUSH);  // A key pressed earlier must not answer for a physical step.
  std::fputs(printable(question).c_str(), stderr);
  asking_ = true;
  result<void> waited;
  while (waited && !has_input()) {
    waited = co_await attempt(sleep_for(clock_, std::chrono::milliseconds{20}));
  }
  asking_ = false;
  std::string line(4096, '\0');
  const ssize_t size = waited ? read(STDIN_FILENO, line.data(), line.size()) : 0;
  if (size <= 0) {
    cli::report("");
    waited.value();
    throw error{errc::cancelled};
  }
  line.resize(static_cast<std::size_t>(size));
  co_return line.substr(0, line.find_first_of("\r\n"));
}

task<> terminal_attendant::perform(std::string instruction) {
  if (!present()) co_await attendant::perform(instruction);
  const std::string question = instruction + " Then press Enter, or Ctrl-C to stop. ";
  for (;;) {
    const std::string answer = co_await next_answer(question);
    if (answer.empty() || is_yes(answer)) co_return;
  }
}

task<float> terminal_attendant::measure(std::string question, std::string unit) {
  if (!present()) co_await attendant::measure(question, unit);
  const std::string prompt = fmt::format("{} [{}] ", question, unit);
  for (;;) {
    arguments typed;
    typed.words.push_back(co_await next_answer(prompt));
    try {
      co_return parse<typed_measurement>(typed).number;
    } catch (const error& fault) {
      cli::report(printable(fault.what()));
    }
  }
}

std::optional<password> terminal_attendant::key() {
  if (std::getenv("HART_PASSWORD") == nullptr && !can_ask()) return std::nullopt;
  bar_.clear();
  return ask_password("password");
}

}  // namespace hart::cli

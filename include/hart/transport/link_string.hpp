#pragma once

#include <hart/model/format.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace hart {

/// A link string taken apart: `[SCHEME:[//]]TARGET[?NAME=VALUE[&NAME=VALUE...]]`.
/// Each layer asks for the options that it knows, and `refuse_unknown_options` comes last.
/// A getter returns `fallback` for an option that is absent.
/// Errors: everything here throws `errc::invalid_link`.
class link_string {
 public:
  /// In bytes.
  static constexpr std::size_t longest = 4096;

  /// Refuses empty and over-long text, control characters, and an option given twice.
  explicit link_string(std::string_view text);

  /// In lower case; empty for the path of a port.
  [[nodiscard]] const std::string& scheme() const noexcept { return scheme_; }

  /// Never empty: `HOST:PORT` of `tcp://HOST:PORT`, and `tcp://HOST:PORT` of `modbus-rtu:tcp://…`.
  [[nodiscard]] const std::string& target() const noexcept { return target_; }

  /// The value as it was written.
  std::optional<std::string> option(std::string_view name);

  /// Takes `true`, `yes`, `on`, `1` and their opposites. The bare name means true.
  bool flag(std::string_view name, bool fallback);

  /// Takes a decimal number from `least` to `most`.
  std::int64_t integer(std::string_view name, std::int64_t fallback, std::int64_t least,
                       std::int64_t most);

  /// Takes whole milliseconds, as `20` or `20ms`, or whole seconds, as `2s`.
  std::chrono::milliseconds milliseconds(std::string_view name, std::chrono::milliseconds fallback,
                                         std::chrono::milliseconds least,
                                         std::chrono::milliseconds most);

  /// Takes one of the words in `choices`, in any case, and gives the value beside it.
  template <class T>
  T choice(std::string_view name, T fallback,
           std::initializer_list<std::pair<std::string_view, T>> choices) {
    std::vector<std::string_view> words;
    for (const auto& entry : choices) words.push_back(entry.first);
    const auto index = index_of_choice(name, words);
    return index ? choices.begin()[*index].second : fallback;
  }

  /// Refuses any option that no getter has asked for, and lists those that were asked for.
  void refuse_unknown_options() const;

  /// The scheme and target as they were written. Options are left out, as they may hold secrets.
  friend std::string to_string(const link_string& link);

 private:
  using given_option = std::pair<std::string, std::optional<std::string>>;

  void add_option(std::string_view written);
  const given_option* ask_for(std::string_view name);
  std::optional<std::size_t> index_of_choice(std::string_view name,
                                             const std::vector<std::string_view>& words);

  std::string place_;
  std::string scheme_;
  std::string target_;
  std::vector<given_option> options_;
  std::vector<std::string> known_;
};

}  // namespace hart

template <>
struct fmt::formatter<hart::link_string> : hart::detail::to_string_formatter<hart::link_string> {};

#pragma once

#include <hart/model/effect.hpp>

#include <cstdint>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

namespace hart::test {

/// A line as a user would type it, cut at its blanks.
inline std::vector<std::string> words_of(const char* line) {
  std::istringstream words{line};
  return {std::istream_iterator<std::string>{words}, {}};
}

/// A command as it is typed, its data both ways in hex, and its reply as it is shown.
struct exchange_fixture {
  std::uint16_t number;
  const char* words;
  hart::effect effect;
  const char* request;
  const char* reply;
  const char* json;
};

}  // namespace hart::test

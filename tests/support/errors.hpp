#pragma once

#include <hart/model/error.hpp>

#include <gtest/gtest.h>

namespace hart::test {

/// Whether `failure` has this code, and these words in its message.
inline testing::AssertionResult is_error(const error& failure, errc code,
                                         std::string_view words = {}) {
  if (failure.code() == code &&
      std::string_view{failure.what()}.find(words) != std::string_view::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "error " << static_cast<int>(failure.code()) << ": " << failure.what();
}

/// Whether `action` throws such an error.
template <class Action>
testing::AssertionResult fails(Action action, errc code, std::string_view words = {}) {
  try {
    action();
  } catch (const error& failure) {
    return is_error(failure, code, words);
  }
  return testing::AssertionFailure() << "no error";
}

}  // namespace hart::test

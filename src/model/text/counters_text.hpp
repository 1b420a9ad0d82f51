#pragma once

#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <fmt/core.h>

#include <cstdint>
#include <string>

namespace hart::detail {

/// The members of a described struct that are not zero, as NAME=VALUE.
template <class Counters>
std::string counters_text(const Counters& counters) {
  using members = boost::describe::describe_members<Counters, boost::describe::mod_public>;
  std::string text;
  boost::mp11::mp_for_each<members>([&](auto member) {
    if (const std::uint64_t count = counters.*member.pointer; count != 0) {
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", member.name, count);
    }
  });
  return text.empty() ? "no traffic" : text;
}

}  // namespace hart::detail

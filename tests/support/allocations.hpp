#pragma once

#include <cstdlib>
#include <new>

namespace hart::test {

/// How often the program has allocated. It stays 0 if a sanitizer has replaced operator new.
inline std::size_t allocations = 0;

}  // namespace hart::test

// NOLINTBEGIN(misc-definitions-in-headers): a replacement cannot be inline.
// Weak, so that a sanitizer that brings its own may keep them.
[[gnu::weak]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++hart::test::allocations;
  return std::malloc(size == 0 ? 1 : size);
}

[[gnu::weak]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc{};
}

[[gnu::weak]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::weak]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
// NOLINTEND(misc-definitions-in-headers)

#pragma once

#include "fuzz/target.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

namespace hart::fuzz {

/// An input as a file, for the parsers that take a path.
class memory_file {
 public:
  explicit memory_file(byte_view content) : descriptor_{memfd_create("input", 0)} {
    require(write(descriptor_, content.data(), content.size()) == std::ssize(content),
            "the input can be stored");
  }
  memory_file(const memory_file&) = delete;
  memory_file& operator=(const memory_file&) = delete;
  ~memory_file() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

}  // namespace hart::fuzz

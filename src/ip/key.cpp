#include <hart/ip/key.hpp>

#include "model/text/text_file.hpp"

#include <boost/algorithm/string/trim.hpp>

#include <cstdlib>

namespace hart::ip {

std::optional<shared_key> load_key(const std::optional<std::string>& path) {
  constexpr std::size_t longest_file = 4096;
  constexpr std::size_t longest_identity = 128;
  const char* variable = std::getenv("HART_PSK");
  if (!path && (variable == nullptr || *variable == '\0')) return std::nullopt;
  const std::string written =
      boost::algorithm::trim_copy(path ? detail::read_text_file(*path, longest_file) : variable);

  const auto refusal = [&path] {
    return error{errc::invalid_value,
                 fmt::format("{} must hold one line, IDENTITY:HEX, with a key of 16 to 64 bytes: "
                             "`openssl rand -hex 16` makes one",
                             path ? "the key file" : "HART_PSK")};
  };
  const std::size_t colon = written.rfind(':');
  if (colon == 0 || colon > longest_identity || written.find('\n') != std::string::npos)
    throw refusal();
  shared_key key{boost::algorithm::trim_copy(written.substr(0, colon)), {}};
  try {
    key.secret = from_hex(written.substr(colon + 1));
  } catch (const error&) {
    throw refusal();  // The parser's own message would quote the key.
  }
  if (key.secret.size() < 16 || key.secret.size() > 64) throw refusal();
  return key;
}

}  // namespace hart::ip

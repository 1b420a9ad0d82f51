// Prints the first three bursts on a loop, and sends nothing: burst_listener [LINK]
#include <hart/commands/generic.hpp>
#include <hart/commands/response_codes.hpp>
#include <hart/connection.hpp>

int main(int argc, char** argv) try {
  hart::connection loop{argc > 1 ? argv[1] : "sim:generic?burst=true"};
  const hart::plugin generic = hart::generic_plugin();

  int left = 3;
  loop.listen([&](const hart::address& /*source*/, const hart::reply& burst) {
    const hart::any_command* known = generic.find(burst.command);
    if (known == nullptr || hart::is_refusal(burst.response_code)) return true;
    fmt::print("{}: {}\n", known->info.name, known->decode_reply(burst.data).fields);
    return --left > 0;
  });
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}

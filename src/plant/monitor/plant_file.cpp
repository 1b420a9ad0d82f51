#include <hart/model/text.hpp>
#include <hart/plant/plant_file.hpp>

#include "master/identification.hpp"
#include "model/text/text_file.hpp"
#include "plant/monitor/toml.hpp"

namespace hart::plant {
namespace {

error at_line(std::size_t line, std::string_view cause, errc code = errc::invalid_value) {
  return error{code, fmt::format("line {}: {}", line, cause)};
}

std::size_t line_of(const toml::node& node) {
  return std::max<std::size_t>(node.source().begin.line, 1);
}

void check_keys(const toml::table& table, std::initializer_list<std::string_view> known) {
  for (const auto& [key, member] : table) {
    if (std::ranges::find(known, key.str()) != known.end()) continue;
    throw at_line(key.source().begin.line,
                  fmt::format("there is no key {} here: the keys are {}", in_quotes(key.str()),
                              fmt::join(known, ", ")),
                  errc::unknown_name);
  }
}

std::optional<std::string> text_at(const toml::table& table, std::string_view key) {
  const toml::node* member = table.get(key);
  if (member == nullptr) return std::nullopt;
  if (!member->is_string() || member->as_string()->get().empty()) {
    throw at_line(line_of(*member), fmt::format("{} must be text in quotes, and not empty", key));
  }
  return member->as_string()->get();
}

template <class Number>
std::optional<Number> number_at(const toml::table& table, std::string_view key, Number lowest,
                                Number highest) {
  const toml::node* member = table.get(key);
  if (member == nullptr) return std::nullopt;
  const bool typed_right = std::is_integral_v<Number> ? member->is_integer() : member->is_number();
  const std::optional<Number> number = typed_right ? member->value<Number>() : std::nullopt;
  if (number && *number >= lowest && *number <= highest) return number;
  throw at_line(line_of(*member),
                fmt::format("{} must be a {}number from {} to {}", key,
                            std::is_integral_v<Number> ? "whole " : "", lowest, highest));
}

std::vector<const toml::table*> tables_at(const toml::table& table, std::string_view key,
                                          std::string_view heading) {
  std::vector<const toml::table*> all;
  const toml::node* member = table.get(key);
  if (member == nullptr) return all;
  if (!member->is_array_of_tables())
    throw at_line(line_of(*member), fmt::format("begin each {} with [[{}]]", key, heading));
  for (const toml::node& each : *member->as_array()) all.push_back(each.as_table());
  return all;
}

device_entry read_device(const toml::table& table) {
  check_keys(table, {"address", "tag", "uid", "device"});
  device_entry entry{number_at(table, "address", 0U, 247U),
                     text_at(table, "tag"),
                     {},
                     text_at(table, "device").value_or(""),
                     line_of(table)};
  if (const auto uid = text_at(table, "uid")) {
    try {
      entry.uid = hart::detail::parse_unique_id(*uid);
    } catch (const error& fault) {
      throw at_line(line_of(*table.get("uid")), fault.what());
    }
  }
  return entry;
}

loop_entry read_loop(const toml::table& table) {
  constexpr double one_day = 86400;
  check_keys(table, {"name", "link", "interval", "device"});
  const auto link = text_at(table, "link");
  if (!link) throw at_line(line_of(table), "this loop has no link");
  const std::chrono::duration<double> interval{
      number_at(table, "interval", 0.0, one_day).value_or(1)};
  loop_entry entry{*link,
                   text_at(table, "name").value_or(""),
                   std::chrono::round<duration>(interval),
                   {},
                   line_of(table)};
  for (const toml::table* device : tables_at(table, "device", "loop.device"))
    entry.devices.push_back(read_device(*device));
  return entry;
}

// The parser limits how deep values nest, but not how many dots a key has.
toml::table parse_within_limits(std::string_view text) {
  std::size_t line = 1;
  for (std::size_t start = 0; start < text.size(); ++line) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    if (end - start > plant_file::longest_line)
      throw at_line(line, fmt::format("it is longer than {} bytes", plant_file::longest_line));
    start = end + 1;
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& fault) {
    throw at_line(fault.source().begin.line,
                  fmt::format("this is not TOML: {}", printable(fault.description())));
  }
}

}  // namespace

plant_file parse_plant(std::string_view toml) {
  const toml::table root = parse_within_limits(toml);
  const auto version = number_at(root, "version", 1U, std::numeric_limits<unsigned>::max());
  if (!version)
    throw at_line(
        1, fmt::format("a plant file begins with `version = {}`", plant_file::format_version));
  if (*version > plant_file::format_version) {
    throw at_line(
        line_of(*root.get("version")),
        fmt::format("it has version {}, and this libhart reads version {}: use a newer one",
                    *version, plant_file::format_version));
  }
  check_keys(root, {"version", "loop"});
  plant_file plant;
  for (const toml::table* loop : tables_at(root, "loop", "loop"))
    plant.loops.push_back(read_loop(*loop));
  if (plant.loops.empty()) throw at_line(1, "there is no [[loop]] to monitor");
  return plant;
}

plant_file load_plant(const std::filesystem::path& path) {
  const std::string toml = hart::detail::read_text_file(path, plant_file::longest_file);
  try {
    return parse_plant(toml);
  } catch (const error& fault) {
    throw error{fault.code(), fmt::format("{}: {}", in_quotes(path.string()), fault)};
  }
}

}  // namespace hart::plant

#include <hart/commands/response_codes.hpp>
#include <hart/plant/backup.hpp>

#include "model/text/text_file.hpp"
#include "plant/safe_file.hpp"

namespace hart::plant {

task<backup> take_backup(session& device, std::function<void(const progress&)> on_progress) {
  backup taken{std::make_shared<const plugin>(device.plugin()), device.identity()};
  for (const setting& each : device.plugin().settings) {
    if (!each.read) {
      taken.not_read.push_back({each.name, "it cannot be read back"});
      continue;
    }
    const auto done = static_cast<double>(taken.settings.size() + taken.not_read.size());
    if (on_progress)
      on_progress({"Reading " + each.name,
                   done / static_cast<double>(device.plugin().settings.size()), true});
    const result<value> found = co_await attempt(each.read(device));
    // A known instrument has its commands, so its refusal must not pass for a whole backup.
    const bool may_lack_it = device.plugin().model.type == 0 ||
                             found.error().response_code() == response_code::not_implemented;
    if (found.error().code() != errc::refused || !may_lack_it) {
      taken.settings.push_back({each.name, found.value()});
    } else if (found.error().response_code() == response_code::not_implemented) {
      taken.not_read.push_back({each.name, "the device lacks the command that reads it"});
    } else {
      taken.not_read.push_back({each.name, found.error().what()});
    }
  }
  co_return taken;
}

backup load_backup(const std::filesystem::path& path, const registry& plugins) {
  const std::string json = hart::detail::read_text_file(path, backup::longest_file);
  try {
    return parse_backup(json, plugins);
  } catch (const error& fault) {
    throw error{fault.code(), fmt::format("{}: {}", in_quotes(path.string()), fault)};
  }
}

void save_backup(const backup& saved, const std::filesystem::path& path) {
  detail::replace_file(path, to_json(saved));
}

std::filesystem::path save_backup_beside(const backup& saved, const std::filesystem::path& path) {
  const std::string json = to_json(saved);
  for (unsigned number = 1;; ++number) {
    std::filesystem::path copy = path;
    copy.replace_filename(
        fmt::format("{}.before-{}{}", path.stem().string(), number, path.extension().string()));
    if (detail::create_file(copy, json)) return copy;
  }
}

std::string to_string(const omission& missing) {
  return printable(missing.setting + ": " + missing.reason);
}

}  // namespace hart::plant

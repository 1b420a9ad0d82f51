#include "plant/safe_file.hpp"

#include <hart/model/error.hpp>
#include <hart/model/text.hpp>

#include "transport/posix_descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>

namespace hart::plant::detail {
namespace {

namespace fs = std::filesystem;
using hart::detail::descriptor;

error write_failure(const fs::path& path, std::string_view cause) {
  return error{errc::invalid_value,
               fmt::format("cannot write {}: {}", in_quotes(path.string()), cause)};
}

// Not every file system can sync a folder, and the content is safe by then.
void sync_folder_of(const fs::path& path) {
  const descriptor folder{
      ::open(fs::absolute(path).parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
  if (folder) ::fsync(folder.get());
}

bool write_to_disk(const descriptor& file, std::string_view content) {
  ssize_t taken = 0;
  while (!content.empty() && (taken = ::write(file.get(), content.data(), content.size())) > 0) {
    content.remove_prefix(static_cast<std::size_t>(taken));
  }
  return content.empty() && ::fsync(file.get()) == 0;
}

bool write_new(const fs::path& path, std::string_view content, const fs::path& shown) {
  const descriptor file{::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)};
  if (!file && errno == EEXIST) return false;
  if (!file) throw write_failure(shown, hart::detail::system_message(errno));
  if (write_to_disk(file, content)) return true;
  const int cause = errno;
  ::unlink(path.c_str());
  throw write_failure(shown, hart::detail::system_message(cause));
}

}  // namespace

bool create_file(const fs::path& path, std::string_view content) {
  if (!write_new(path, content, path)) return false;
  sync_folder_of(path);
  return true;
}

void replace_file(const fs::path& path, std::string_view content) {
  std::error_code fault;
  const fs::file_status old = fs::status(path, fault);
  if (fs::exists(old) && !fs::is_regular_file(old))
    throw write_failure(path, "it is not a regular file");
  const fs::path target = fs::exists(old) ? fs::canonical(path) : path;
  fs::path draft;
  unsigned number = 0;
  do {
    draft = fmt::format("{}.new-{}", target.string(), ++number);
  } while (!write_new(draft, content, path));
  if (fs::exists(old)) fs::permissions(draft, old.permissions(), fault);
  fs::rename(draft, target, fault);
  if (fault) {
    ::unlink(draft.c_str());
    throw write_failure(path, fault.message());
  }
  sync_folder_of(target);
}

void append_line(const fs::path& path, std::string_view line) {
  const descriptor file{
      ::open(path.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666)};
  const auto failure = [&path] { return write_failure(path, hart::detail::system_message(errno)); };
  if (!file) throw failure();
  while (::flock(file.get(), LOCK_EX) != 0) {
    if (errno != EINTR) throw failure();
  }
  const off_t size = ::lseek(file.get(), 0, SEEK_END);
  char last = '\n';
  if (size > 0 && ::pread(file.get(), &last, 1, size - 1) != 1) throw failure();
  if (!write_to_disk(file, fmt::format("{}{}\n", last == '\n' ? "" : "\n", line))) throw failure();
  if (size == 0) sync_folder_of(path);
}

}  // namespace hart::plant::detail

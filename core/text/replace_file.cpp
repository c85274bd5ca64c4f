#include "core/text/replace_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

namespace pedigree {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() {
  return {errno, std::generic_category()};
}

std::error_code writeAll(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return lastError();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return ::fsync(file) == 0 ? std::error_code() : lastError();
}

// A program that was killed may have left a draft behind.
std::pair<fs::path, int> openDraft(const fs::path& folder) {
  for (int number = 1;; ++number) {
    const fs::path draft = folder / (".pedigree-" + std::to_string(number) + ".part");
    const int file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 || errno != EEXIST) return {draft, file};
  }
}

// So that the new name outlasts a power cut. The file is whole either way, so a failure is no error.
void syncFolder(const fs::path& folder) {
  const int handle = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (handle < 0) return;
  ::fsync(handle);
  ::close(handle);
}

std::error_code swapIn(const fs::path& target, const fs::file_status& old, std::string_view bytes) {
  const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
  const auto [draft, file] = openDraft(folder);
  if (file < 0) return lastError();
  std::error_code error = writeAll(file, bytes);
  if (::close(file) != 0 && !error) error = lastError();
  if (!error && fs::exists(old)) fs::permissions(draft, old.permissions(), error);
  if (!error) fs::rename(draft, target, error);
  if (error) ::unlink(draft.c_str());
  if (!error) syncFolder(folder);
  return error;
}

std::string whyNotReplaced(const fs::path& path, std::string_view bytes) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  if (error) return error.message();
  const fs::file_status old = fs::status(target, error);
  if (fs::exists(old) && !fs::is_regular_file(old)) return "it is not a regular file";
  // Renaming would get round a file's write protection.
  if (fs::exists(old) && ::faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) return lastError().message();
  error = swapIn(target, old, bytes);
  return error ? error.message() : "";
}

}  // namespace

bool replaceFile(const fs::path& path, std::string_view bytes, Diagnostics& diagnostics) {
  const std::string cause = whyNotReplaced(path, bytes);
  if (!cause.empty()) diagnostics.push_back(errorIn(path.string(), "cannot write this file: " + cause));
  return cause.empty();
}

}  // namespace pedigree

#include "core/text/replace_file.h"

#include <fcntl.h>
#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <iterator>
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
std::pair<fs::path, int> openDraft(const fs::path& folder, mode_t mode) {
  for (int number = 1;; ++number) {
    const fs::path draft = folder / (".pedigree-" + std::to_string(number) + ".part");
    const int file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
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

// Access control lists are extended attributes too.
bool copyAttributes(const fs::path& from, int to) {
  ::fremovexattr(to, "system.posix_acl_access");  // The draft may have inherited one from its folder.
  std::string names(XATTR_LIST_MAX, '\0');
  names.resize(static_cast<std::size_t>(std::max<ssize_t>(0, ::listxattr(from.c_str(), names.data(), names.size()))));
  std::string value(XATTR_SIZE_MAX, '\0');
  for (std::size_t start = 0; start < names.size(); start = names.find('\0', start) + 1) {
    const char* name = &names[start];
    const ssize_t size = ::getxattr(from.c_str(), name, value.data(), value.size());
    if (size < 0 || ::fsetxattr(to, name, value.data(), static_cast<std::size_t>(size), 0) != 0) return false;
  }
  return true;
}

// Whether the draft can be made to pass for the old file in all but its bytes.
bool takeIdentity(int draft, const fs::path& target, const struct stat& old) {
  return old.st_nlink == 1 && ::fchown(draft, old.st_uid, old.st_gid) == 0 && copyAttributes(target, draft) &&
         ::fchmod(draft, old.st_mode & ALLPERMS) == 0;
}

std::error_code writeOver(const fs::path& target, std::string_view bytes) {
  const int file = ::open(target.c_str(), O_WRONLY | O_CLOEXEC);
  if (file < 0) return lastError();
  std::error_code error = writeAll(file, bytes);
  if (!error && (::ftruncate(file, std::ssize(bytes)) != 0 || ::fsync(file) != 0)) error = lastError();
  if (::close(file) != 0 && !error) error = lastError();
  return error;
}

// The file is cut only after the write, so a full disk still has room for the old bytes.
std::error_code overwrite(const fs::path& target, std::string_view bytes) {
  std::ifstream file(target, std::ios::binary);
  if (!file) return lastError();
  const std::string old(std::istreambuf_iterator<char>(file), {});
  const std::error_code error = writeOver(target, bytes);
  if (error) writeOver(target, old);
  return error;
}

// `old` is null for a new file. The draft outlives an overwrite, so that a kill leaves a whole copy.
std::error_code swapIn(const fs::path& target, const struct stat* old, std::string_view bytes) {
  const auto [draft, file] = openDraft(target.parent_path(), old == nullptr ? 0666 : 0600);
  if (file < 0) return old != nullptr && errno == EACCES ? overwrite(target, bytes) : lastError();
  const bool isRenamed = old == nullptr || takeIdentity(file, target, *old);
  std::error_code error = writeAll(file, bytes);
  if (::close(file) != 0 && !error) error = lastError();
  if (!error && isRenamed) fs::rename(draft, target, error);
  if (!error && !isRenamed) error = overwrite(target, bytes);
  if (error || !isRenamed) ::unlink(draft.c_str());
  if (!error) syncFolder(target.parent_path());
  return error;
}

std::string whyNotReplaced(const fs::path& path, std::string_view bytes) {
  const fs::path target = realPath(path);
  struct stat old{};
  const bool exists = ::stat(target.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) return lastError().message();
  if (exists && !S_ISREG(old.st_mode)) return "it is not a regular file";
  // Renaming would get round a file's write protection.
  if (exists && ::faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) return lastError().message();
  const std::error_code error = swapIn(target, exists ? &old : nullptr, bytes);
  return error ? error.message() : "";
}

}  // namespace

fs::path realPath(const fs::path& path) {
  constexpr int mostLinks = 40;  // as in the kernel
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; links < mostLinks && fs::is_symlink(target, error); ++links)
    target = target.parent_path() / fs::read_symlink(target, error);
  const fs::path real = fs::weakly_canonical(target, error);
  return error ? target : real;
}

fs::path normalPath(const fs::path& path) {
  fs::path normal = path.lexically_normal();
  if (std::ranges::count(path, fs::path("..")) == 0) return normal;
  const fs::path folder = realPath(path.parent_path() / ".");
  return folder / "" == realPath(normal.parent_path() / ".") / "" ? normal : folder / path.filename();
}

bool replaceFile(const fs::path& path, std::string_view bytes, Diagnostics& diagnostics) {
  const std::string cause = whyNotReplaced(path, bytes);
  if (!cause.empty()) diagnostics.push_back(errorIn(path.string(), "cannot write this file: " + cause));
  return cause.empty();
}

}  // namespace pedigree

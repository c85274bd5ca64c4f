#include "core/text/replace_file.h"

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <csignal>

#include "tests/support/scratch_folder.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

TEST(ReplaceFile, ALinkStaysALinkAndItsTargetKeepsItsPermissions) {
  const ScratchFolder folder;
  const fs::perms ownerOnly = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder.write("target", "old"), ownerOnly);
  fs::create_symlink("target", folder / "link");
  Diagnostics diagnostics;
  ASSERT_TRUE(replaceFile(folder / "link", "new", diagnostics));
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(folder.read("target"), "new");
  EXPECT_EQ(fs::status(folder / "target").permissions(), ownerOnly);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 2);
}

std::pair<uid_t, gid_t> ownersOf(const fs::path& path) {
  struct stat status{};
  ::stat(path.c_str(), &status);
  return {status.st_uid, status.st_gid};
}

TEST(ReplaceFile, ALinkToAFileThatIsNotThereYetStaysALink) {
  const ScratchFolder folder;
  fs::create_symlink("target", folder / "link");
  Diagnostics diagnostics;
  ASSERT_TRUE(replaceFile(folder / "link", "new", diagnostics));
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(folder.read("target"), "new");
}

TEST(ReplaceFile, EveryHardLinkGetsTheNewBytes) {
  const ScratchFolder folder;
  fs::create_hard_link(folder.write("one", "old and long"), folder / "two");
  Diagnostics diagnostics;
  ASSERT_TRUE(replaceFile(folder / "one", "new", diagnostics));
  EXPECT_EQ(folder.read("two"), "new");
  EXPECT_TRUE(fs::equivalent(folder / "one", folder / "two"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 2);
}

TEST(ReplaceFile, AHardLinkedFileIsWholeAfterAWriteThatFindsNoRoom) {
  const ScratchFolder folder;
  fs::create_hard_link(folder.write("one", "old"), folder / "two");
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{10, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &tight);
  Diagnostics diagnostics;
  const bool isReplaced = replaceFile(folder / "one", std::string(100, 'x'), diagnostics);
  ::setrlimit(RLIMIT_FSIZE, &usual);
  static_cast<void>(std::signal(SIGXFSZ, handler));
  EXPECT_FALSE(isReplaced);
  EXPECT_EQ(folder.read("two"), "old");
}

TEST(ReplaceFile, TheOwnerAndTheGroupStayWhoeverSaves) {
  if (::geteuid() != 0) GTEST_SKIP() << "Only root can make a file of somebody else's.";
  const ScratchFolder folder;
  const fs::path file = folder.write("file", "old");
  ASSERT_EQ(::chown(file.c_str(), 1234, 5678), 0);
  fs::permissions(file, fs::perms::all);
  Diagnostics diagnostics;
  // Root; a colleague; and a colleague who may not write to the folder.
  for (const auto& [user, rights] : {std::pair{0U, 0777}, {65534U, 0777}, {65534U, 0755}}) {
    fs::permissions(folder.path(), static_cast<fs::perms>(rights));
    const std::string text = std::to_string(user) + " " + std::to_string(rights);
    ASSERT_EQ(::seteuid(user), 0);
    EXPECT_TRUE(replaceFile(file, text, diagnostics));
    ASSERT_EQ(::seteuid(0), 0);
    EXPECT_EQ(folder.read("file"), text);
    EXPECT_EQ(ownersOf(file), std::pair(1234U, 5678U));
  }
}

TEST(ReplaceFile, ExtendedAttributesStay) {
  const ScratchFolder folder;
  const fs::path file = folder.write("file", "old");
  if (::setxattr(file.c_str(), "user.tag", "red", 3, 0) != 0) GTEST_SKIP() << "This file system has none.";
  Diagnostics diagnostics;
  ASSERT_TRUE(replaceFile(file, "new", diagnostics));
  EXPECT_EQ(::getxattr(file.c_str(), "user.tag", nullptr, 0), 3);
}

TEST(ReplaceFile, AFailureNamesTheFileAndTheCause) {
  const ScratchFolder folder;
  Diagnostics diagnostics;
  EXPECT_FALSE(replaceFile(folder / "absent/file", "new", diagnostics));
  EXPECT_FALSE(replaceFile(folder.path(), "new", diagnostics));
  ASSERT_EQ(diagnostics.size(), 2U);
  EXPECT_THAT(render(diagnostics[0]), testing::ContainsRegex("absent/file.*No such file or directory"));
  EXPECT_THAT(diagnostics[1].message, testing::HasSubstr("not a regular file"));
}

}  // namespace
}  // namespace pedigree

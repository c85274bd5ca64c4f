#include "core/text/replace_file.h"

#include <gmock/gmock.h>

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

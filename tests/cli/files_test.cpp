// Imports that move, and exports that could destroy something.
#include "tests/cli/program.h"

namespace pedigree {
namespace {

namespace fs = std::filesystem;

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* sealed = "protocol Base[A, B] {\n  A: new x\n  A -> B: {x}pk(B)\n  goal g: A keeps x secret\n}\n";
constexpr const char* bare = "protocol Base[A, B] {\n  A: new x\n  A -> B: x\n  goal g: A keeps x secret\n}\n";
constexpr const char* child = "import \"rules.pdg\"\n\nprotocol Child[A, B] = Base[B, A]\n";

// `project/main.pdg` imports a local file with the name of a lesson.
class Files : public CommandLine {
 protected:
  Files() {
    folder.write("project/rules.pdg", sealed);
    folder.write("project/main.pdg", child);
    fs::create_directory(folder / "project/sub");
    for (const std::string& workspace : workspaces)
      EXPECT_EQ(run("export project/main.pdg --what derivation -o project/" + workspace).status, 0);
  }

  const std::vector<std::string> workspaces{"w.pedigree", "sub/w.pedigree"};
};

TEST_F(Files, ACopiedWorkspaceIsProvedWithTheImportsOfTheCopy) {
  for (const std::string& name : workspaces) EXPECT_EQ(run("prove project/" + name).status, 0);
  fs::copy(folder / "project", folder / "copy", fs::copy_options::recursive);
  folder.write("copy/rules.pdg", bare);
  for (const std::string& name : workspaces) {
    EXPECT_EQ(run("prove copy/" + name).status, 1);
    EXPECT_EQ(run("prove project/" + name).status, 0);
  }
}

TEST_F(Files, AWorkspaceFindsItsImportsAfterARenameAndThroughALink) {
  fs::rename(folder / "project", folder / "renamed");
  fs::create_symlink("renamed/sub/w.pedigree", folder / "link.pedigree");
  fs::create_symlink("renamed/sub", folder / "short");
  for (const std::string name : {"renamed/w.pedigree", "renamed/sub/w.pedigree", "link.pedigree", "short/w.pedigree"}) {
    const Ending ending = run("prove " + name);
    EXPECT_EQ(ending.status, 0) << name;
    EXPECT_EQ(ending.err, "") << name;
  }
}

TEST_F(Files, NoLessonStandsInForALostImportAndTheTextStillComesOut) {
  folder.write("project/top.pdg", "import \"main.pdg\"\n");
  ASSERT_EQ(run("export project/top.pdg --what derivation -o project/top.pedigree").status, 0);
  fs::remove(folder / "project/rules.pdg");
  for (const std::string name : {"w.pedigree", "top.pedigree"})
    EXPECT_THAT(refusalOf("prove project/" + name), HasSubstr("the file \"rules.pdg\" is gone"));
  const Ending ending = run("export project/w.pedigree --what derivation -o project/back.pdg");
  EXPECT_EQ(ending.status, 0);
  EXPECT_THAT(ending.err, HasSubstr("does not mean the same file; \"./rules.pdg\" would"));
  EXPECT_EQ(folder.read("project/back.pdg"), child);
}

TEST_F(Files, AnImportSaysWhetherItMeansTheLessonOrAFile) {
  folder.write("project/responses.pdg", "nonsense");
  folder.write("project/lesson.pdg", "import \"library:responses.pdg\"\nprotocol P[A, B] = CRH[A, B]\n");
  EXPECT_EQ(run("export project/lesson.pdg --what run -o p.pdg").status, 0);
  folder.write("file.pdg", "import \"./rules.pdg\"\n");
  EXPECT_THAT(refusalOf("prove file.pdg"), HasSubstr("cannot find \"./rules.pdg\""));
}

TEST_F(Files, LinksLeadImportsWhereTheyLeadTheSystem) {
  fs::create_symlink("project/main.pdg", folder / "link.pdg");
  EXPECT_EQ(run("prove link.pdg").status, 0);

  folder.write("rules.pdg", sealed);
  folder.write("project/rules.pdg", bare);
  folder.write("project/sub/up.pdg", "import \"../rules.pdg\"\nprotocol Child[A, B] = Base[B, A]\n");
  fs::create_symlink("project/sub", folder / "short");
  EXPECT_EQ(run("prove short/up.pdg").status, 1);
  EXPECT_EQ(run("prove short/../main.pdg").status, 1);

  fs::remove(folder / "project/rules.pdg");
  fs::create_symlink("nowhere.pdg", folder / "project/rules.pdg");
  EXPECT_THAT(refusalOf("prove project/main.pdg"), HasSubstr("it is a link that leads nowhere"));
}

TEST_F(Files, AnExportReplacesNoImportAtAnyDepthOrUnderAnyName) {
  folder.write("project/top.pdg", "import \"main.pdg\"\nprotocol Top[A, B] = Child[A, B]\n");
  fs::create_symlink("project/rules.pdg", folder / "soft.svg");
  fs::create_hard_link(folder / "project/rules.pdg", folder / "hard.sexp");
  for (const std::string input : {"main.pdg", "top.pdg", "sub/w.pedigree"}) {
    for (const char* output : {"project/rules.pdg", "soft.svg", "hard.sexp"})
      EXPECT_THAT(refusalOf("export project/" + input + " --what run -o " + output), HasSubstr("it is imported"));
  }
  EXPECT_EQ(folder.read("project/rules.pdg"), sealed);

  folder.write("common.spdl", "usertype Key;\n");
  folder.write(
      "p.spdl",
      "include \"common.spdl\";\nprotocol p(I, R) { role I { send_1(I, R, I); } role R { recv_1(I, R, I); } }");
  EXPECT_THAT(refusalOf("export p.spdl --what run -o common.spdl"), HasSubstr("it is imported"));
}

TEST_F(Files, AnExportDoesNotTakeThePlaceOfALessonThatItsInputImports) {
  folder.write("mine.pdg", "import \"responses.pdg\"\nprotocol P[A, B] = CRH[A, B]\n");
  EXPECT_THAT(refusalOf("export mine.pdg --what run -o responses.pdg"), HasSubstr("in place of"));
}

TEST_F(Files, AnExportReplacesNoWorkspaceUnderAnyName) {
  const std::string before = folder.read("project/w.pedigree");
  fs::create_symlink("project/w.pedigree", folder / "soft.pdg");
  fs::create_hard_link(folder / "project/w.pedigree", folder / "hard.svg");
  for (const std::string output : {"soft.pdg", "hard.svg"})
    EXPECT_THAT(refusalOf("export sound.pdg --what run -o " + output), HasSubstr("it is a workspace"));
  EXPECT_EQ(folder.read("project/w.pedigree"), before);
}

TEST_F(Files, WhatAnEarlierWorkspaceLeftIsNoPartOfANewOne) {
  folder.write("new.pedigree-journal", "left over");
  folder.write("new.pedigree.draft", "protocol (");
  ASSERT_EQ(run("export sound.pdg --what derivation -o new.pedigree").status, 0);
  EXPECT_FALSE(fs::exists(folder / "new.pedigree-journal"));
  EXPECT_EQ(run("export new.pedigree --what derivation -o back.pdg").err, "");
  EXPECT_EQ(folder.read("back.pdg"), folder.read("sound.pdg"));
  EXPECT_EQ(folder.read("new.pedigree.draft.old"), "protocol (");
}

TEST_F(Files, ADraftGoesIntoTheTextAndIntoACopyAndIsNamedElsewhere) {
  const std::string draft = child + std::string("protocol (\n");
  folder.write("project/w.pedigree.draft", draft);
  ASSERT_EQ(run("export project/w.pedigree --what derivation -o copy.pedigree").status, 0);
  ASSERT_EQ(run("export copy.pedigree --what derivation -o project/back.pdg").status, 0);
  EXPECT_EQ(folder.read("project/back.pdg"), draft);
  for (const char* command : {"prove copy.pedigree", "export copy.pedigree --what run -o p.svg"})
    EXPECT_THAT(run(command).err, AllOf(StartsWith("copy.pedigree:4:"), HasSubstr("latest edit cannot be read")));
}

TEST_F(Files, AnExportedTextKeepsItsCodePage) {
  const std::string legacy = "# \xCF\xF0\xEE\r\nprotocol P[A, B] {\r\n  A -> B: A\r\n}\r\n";
  folder.write("legacy.pdg", legacy);
  ASSERT_EQ(run("export legacy.pdg --what derivation -o copy.pdg").status, 0);
  EXPECT_EQ(folder.read("copy.pdg"), legacy);
  EXPECT_THAT(run("export legacy.pdg --what derivation -o l.pedigree").err, HasSubstr("not in Unicode"));
  ASSERT_EQ(run("export l.pedigree --what derivation -o legacy.pdg").status, 0);
  EXPECT_EQ(folder.read("legacy.pdg"), legacy);
}

}  // namespace
}  // namespace pedigree

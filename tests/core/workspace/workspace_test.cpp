#include "core/workspace/workspace.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <gmock/gmock.h>

#include <sqlite3.h>
#include <unistd.h>
#include <cmath>

#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/workspace/format.h"
#include "tests/support/scratch_folder.h"

namespace pedigree {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;

constexpr const char* twoProtocols = R"(# It's a "test"; DROP TABLE items; --
protocol P[A, B] {
  A: new x  # fresh

  A -> B: "'); DELETE FROM items; --", x
}

protocol Q[A, B] = P[B, A]
# The end.
)";

class WorkspaceFile : public testing::Test {
 protected:
  WorkspaceFile() {
    contents.source = readSource(twoProtocols, diagnostics);
    workspace = Workspace::create(path, contents, diagnostics);
  }

  Workspace reopened() { return Workspace::open(path, diagnostics).value(); }
  [[nodiscard]] SQLite::Database database() const { return {path.string(), SQLite::OPEN_READWRITE}; }
  [[nodiscard]] std::string complaint() const { return diagnostics.empty() ? "" : render(diagnostics.back()); }
  Definition& definition(std::size_t index) { return std::get<Definition>(contents.source.items.at(index)); }

  // The complaint, provided that the file is refused and left as it was.
  std::string refusal() {
    const std::string before = folder.read("w.pedigree");
    EXPECT_FALSE(Workspace::open(path, diagnostics));
    EXPECT_EQ(folder.read("w.pedigree"), before);
    return complaint();
  }

  ScratchFolder folder;
  std::filesystem::path path = folder / "w.pedigree";
  Diagnostics diagnostics;
  WorkspaceContents contents;
  std::optional<Workspace> workspace;
};

TEST_F(WorkspaceFile, TheTextComesBackWithItsCommentsAndQuotes) {
  EXPECT_EQ(write(reopened().contents().source), twoProtocols);
  EXPECT_EQ(complaint(), "");
}

TEST_F(WorkspaceFile, AnEditIsInTheFileAsSoonAsItIsSaved) {
  std::swap(contents.source.items[0], contents.source.items[1]);
  definition(0).name = "R";
  contents.layout = {{"P", {1.5, -2}}, {"it's", {0, 3}}};
  contents.workingSets = {{"empty", {}}, {"o'clock", {"R", "P"}}};
  contents.importPath = "/elsewhere/old.pdg";
  ASSERT_TRUE(workspace->save(contents, diagnostics)) << complaint();

  const Workspace second = reopened();
  EXPECT_EQ(write(second.contents().source), write(contents.source));
  EXPECT_EQ(second.contents().layout, contents.layout);
  EXPECT_EQ(second.contents().workingSets, contents.workingSets);
  EXPECT_EQ(second.importer(), "/elsewhere/old.pdg");
}

TEST_F(WorkspaceFile, WhatAnEditRemovesIsGone) {
  contents.layout = {{"Q", {1, 1}}};
  contents.workingSets = {{"set", {"Q"}}};
  ASSERT_TRUE(workspace->save(contents, diagnostics));
  EXPECT_EQ(database().execAndGet("SELECT rule || ' of ' || parent FROM derivation_steps").getString(),
            "instance of P");

  ASSERT_TRUE(workspace->save({}, diagnostics));
  for (const std::string table : {"items", "derivation_steps", "layout", "working_sets", "working_set_members"}) {
    EXPECT_EQ(database().execAndGet("SELECT count(*) FROM " + table).getInt(), 0) << table;
  }
}

TEST_F(WorkspaceFile, AnEditThatFailsHalfwayChangesNothing) {
  definition(1).name = "R";
  contents.layout["P"].x = std::nan("");
  EXPECT_FALSE(workspace->save(contents, diagnostics));
  EXPECT_THAT(complaint(), HasSubstr("the position of 'P' is not a number"));
  EXPECT_EQ(write(workspace->contents().source), twoProtocols);
  EXPECT_EQ(write(reopened().contents().source), twoProtocols);
}

TEST_F(WorkspaceFile, AnEditThatCouldNotBeReadBackIsRefused) {
  definition(1).name = "two words";
  EXPECT_FALSE(workspace->save(contents, diagnostics));
  EXPECT_THAT(complaint(), HasSubstr("'two words' cannot be written"));
  EXPECT_EQ(write(reopened().contents().source), twoProtocols);
}

TEST_F(WorkspaceFile, AnotherProgramsEditIsNotOverwritten) {
  Workspace other = reopened();
  definition(1).name = "Theirs";
  ASSERT_TRUE(other.save(contents, diagnostics));
  definition(1).name = "Ours";
  EXPECT_FALSE(workspace->save(contents, diagnostics));
  EXPECT_THAT(complaint(), HasSubstr("another program has changed"));
  EXPECT_THAT(write(reopened().contents().source), HasSubstr("Theirs"));
}

TEST_F(WorkspaceFile, AnotherProgramsResultsDoNotBlockAnEdit) {
  ASSERT_TRUE(reopened().storeResults({{"key", Result{}}}, diagnostics));
  definition(1).name = "Ours";
  EXPECT_TRUE(workspace->save(contents, diagnostics)) << complaint();
}

TEST_F(WorkspaceFile, SavingToADeletedFileIsAnError) {
  std::filesystem::remove(path);
  definition(1).name = "R";
  EXPECT_FALSE(workspace->save(contents, diagnostics));
  EXPECT_THAT(complaint(), HasSubstr("moved, replaced or deleted"));
}

TEST_F(WorkspaceFile, ResultsAreKeptUnlessAnotherTryMayDoBetter) {
  const Result proved{.verdict = Verdict::Proved, .explanation = "it's so"};
  ASSERT_TRUE(workspace->storeResults(
      {{"good", proved}, {"cut short", {.isInterrupted = true}}, {"clash", {.isInternalError = true}}}, diagnostics));
  EXPECT_THAT(reopened().results(diagnostics), ElementsAre(testing::Pair("good", proved)));
}

TEST_F(WorkspaceFile, ADamagedResultIsLeftOut) {
  ASSERT_TRUE(workspace->storeResults({{"a", Result{}}, {"b", Result{}}}, diagnostics));
  database().exec(R"(UPDATE results SET result = '{"verdict": "proved"}' WHERE fingerprint = 'a')");
  EXPECT_THAT(workspace->results(diagnostics), ElementsAre(Key("b")));
}

TEST_F(WorkspaceFile, OnlyTheResultsAskedForAreKept) {
  ASSERT_TRUE(workspace->storeResults({{"a", Result{}}, {"b", Result{}}}, diagnostics));
  ASSERT_TRUE(workspace->keepOnlyResults({"b", "c"}, diagnostics));
  EXPECT_THAT(reopened().results(diagnostics), ElementsAre(Key("b")));
}

TEST_F(WorkspaceFile, ANewerFormatIsRefused) {
  database().exec("PRAGMA user_version = " + std::to_string(workspaceFormat + 1));
  EXPECT_THAT(refusal(), HasSubstr("this version of Pedigree reads up to"));
}

TEST_F(WorkspaceFile, AnotherProgramsDatabaseIsRefused) {
  database().exec("PRAGMA application_id = 7");
  EXPECT_THAT(refusal(), HasSubstr("another program's SQLite database"));
}

TEST_F(WorkspaceFile, ATextFileIsRefused) {
  folder.write("w.pedigree", twoProtocols);
  EXPECT_THAT(refusal(), HasSubstr("not a Pedigree workspace"));
}

TEST_F(WorkspaceFile, ATruncatedFileIsRefused) {
  std::filesystem::resize_file(path, 5000);
  EXPECT_THAT(refusal(), HasSubstr("damaged"));
}

TEST_F(WorkspaceFile, DamageThatReadingWouldNotMeetIsRefusedToo) {
  const auto page = database().execAndGet("SELECT rootpage FROM sqlite_schema WHERE name = 'results'").getUInt();
  const auto size = database().execAndGet("PRAGMA page_size").getUInt();
  folder.write("w.pedigree", folder.read("w.pedigree").replace(std::size_t{page - 1} * size, 8, "nonsense"));
  EXPECT_THAT(refusal(), HasSubstr("damaged"));
}

TEST_F(WorkspaceFile, AViewInThePlaceOfATableIsNotRun) {
  database().exec("CREATE VIEW names AS SELECT name FROM items");
  EXPECT_TRUE(Workspace::open(path, diagnostics));
  database().exec(
      "DROP TABLE layout; CREATE VIEW layout AS WITH RECURSIVE n(protocol, x, y) AS "
      "(SELECT 1, 1, 1 UNION ALL SELECT protocol + 1, 1, 1 FROM n) SELECT * FROM n");
  EXPECT_THAT(refusal(), HasSubstr("'layout' is no plain table"));
}

// SQLite lets a test replace its system calls. From some write on, this disk takes nothing that would make a file grow.
ssize_t writeToFillingDisk(int file, const void* bytes, std::size_t size, off_t offset) {
  static int growths = 0;
  if (offset + static_cast<off_t>(size) <= ::lseek(file, 0, SEEK_END) || ++growths < 20)
    return ::pwrite(file, bytes, size, offset);
  errno = ENOSPC;
  return -1;
}

TEST_F(WorkspaceFile, AFullDiskIsReportedAndTheEditCanBeSavedLater) {
  const std::string before = folder.read("w.pedigree");
  contents.source = readSource("# " + std::string(200'000, 'x') + "\n" + twoProtocols, diagnostics);
  sqlite3_vfs* system = sqlite3_vfs_find(nullptr);
  for (const char* call : {"pwrite", "pwrite64"})
    system->xSetSystemCall(system, call, reinterpret_cast<sqlite3_syscall_ptr>(writeToFillingDisk));  // NOLINT
  EXPECT_FALSE(workspace.value().save(contents, diagnostics));
  system->xSetSystemCall(system, nullptr, nullptr);
  EXPECT_THAT(complaint(), HasSubstr("the disk is full"));
  EXPECT_EQ(folder.read("w.pedigree"), before);
  EXPECT_TRUE(workspace.value().save(contents, diagnostics));
}

TEST_F(WorkspaceFile, AReadOnlyFileOpensAndIsNotChanged) {
  namespace fs = std::filesystem;
  const std::string before = folder.read("w.pedigree");
  fs::permissions(folder.path(), fs::perms::all);
  fs::permissions(path, fs::perms::owner_read | fs::perms::group_read | fs::perms::others_read);
  const uid_t user = ::geteuid();
  constexpr uid_t nobody = 65534;  // Permissions do not bind root.
  ASSERT_EQ(::seteuid(user == 0 ? nobody : user), 0);
  contents.layout["P"] = {1, 2};
  EXPECT_FALSE(reopened().save(contents, diagnostics));
  EXPECT_THAT(complaint(), HasSubstr("read-only"));
  EXPECT_FALSE(Workspace::create(path, contents, diagnostics));
  ASSERT_EQ(::seteuid(user), 0);
  EXPECT_EQ(folder.read("w.pedigree"), before);
}

TEST_F(WorkspaceFile, ADraftThatAKilledProgramLeftIsNotInTheWay) {
  folder.write(".pedigree-1.part", "half");
  EXPECT_TRUE(Workspace::create(path, contents, diagnostics)) << complaint();
}

TEST_F(WorkspaceFile, Format1OpensWholeAndTakesAnEdit) {
  std::filesystem::copy_file(PEDIGREE_FIXTURES "/format-1.pedigree", folder / "old.pedigree");
  std::filesystem::copy_file(PEDIGREE_FIXTURES "/format-1.pdg", folder / "old.pdg");
  Workspace old = Workspace::open(folder / "old.pedigree", diagnostics).value();
  EXPECT_EQ(write(old.contents().source), folder.read("old.pdg"));
  EXPECT_THAT(old.contents().layout, ElementsAre(testing::Pair("NSL", NodePosition{40, 120.5})));
  EXPECT_THAT(old.contents().workingSets, ElementsAre(testing::Pair("Repairs", ElementsAre("NSL", "NS"))));
  std::multiset<std::string> verdicts;
  for (const auto& [fingerprint, result] : old.results(diagnostics))
    verdicts.insert(toString(result.verdict) + (result.attack ? " with trace" : ""));
  EXPECT_THAT(verdicts, ElementsAre("attack with trace", "attack with trace", "proved", "proved"));
  EXPECT_TRUE(old.save(contents, diagnostics)) << complaint();
}

TEST_F(WorkspaceFile, OpeningAMissingFileDoesNotMakeOne) {
  EXPECT_FALSE(Workspace::open(folder / "absent.pedigree", diagnostics));
  EXPECT_FALSE(std::filesystem::exists(folder / "absent.pedigree"));
}

TEST_F(WorkspaceFile, AFailedCreationLeavesTheOldFile) {
  definition(0).name = "";
  EXPECT_FALSE(Workspace::create(path, contents, diagnostics));
  EXPECT_EQ(write(reopened().contents().source), twoProtocols);
}

}  // namespace
}  // namespace pedigree

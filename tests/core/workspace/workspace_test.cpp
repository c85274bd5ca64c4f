#include "core/workspace/workspace.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <gmock/gmock.h>

#include <sqlite3.h>
#include <unistd.h>
#include <cmath>

#include "core/input/load.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/decode.h"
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
  EXPECT_EQ(folder.read("old.pedigree"), readBytes(PEDIGREE_FIXTURES "/format-1.pedigree"));
  EXPECT_TRUE(old.save(contents, diagnostics)) << complaint();
  const Workspace migrated = Workspace::open(folder / "old.pedigree", diagnostics).value();
  EXPECT_EQ(write(migrated.contents().source), twoProtocols);
  EXPECT_EQ(migrated.results(diagnostics).size(), 4);
}

TEST_F(WorkspaceFile, Format2OpensWhole) {
  std::filesystem::copy_file(PEDIGREE_FIXTURES "/format-2.pedigree", folder / "old.pedigree");
  const WorkspaceContents old = Workspace::open(folder / "old.pedigree", diagnostics).value().contents();
  EXPECT_EQ(write(old.source), readBytes(PEDIGREE_FIXTURES "/format-1.pdg"));
  EXPECT_EQ(old.importPath, folder / "text/ns.pdg");
  EXPECT_THAT(old.localImports, ElementsAre("rules.pdg"));
  EXPECT_EQ(old.draft, "protocol (");
}

TEST_F(WorkspaceFile, ADraftBesideTheFileMovesIntoItWithTheNextEdit) {
  folder.write("w.pedigree.draft", "protocol (");
  Workspace opened = reopened();
  ASSERT_TRUE(opened.save(opened.contents(), diagnostics));
  EXPECT_FALSE(std::filesystem::exists(folder / "w.pedigree.draft"));
  EXPECT_EQ(reopened().contents().draft, "protocol (");
  ASSERT_TRUE(opened.save(contents, diagnostics));
  EXPECT_EQ(reopened().contents().draft, std::nullopt);
}

TEST_F(WorkspaceFile, AnotherProgramsEditOrFileMakesItOutOfDateAndItsResultsDoNot) {
  const auto touch = [&] {  // The clock of a file system is coarse.
    std::filesystem::last_write_time(path, std::filesystem::last_write_time(path) + std::chrono::seconds(1));
  };
  ASSERT_TRUE(reopened().storeResults({{"key", Result{}}}, diagnostics));
  touch();
  EXPECT_FALSE(workspace->isOutOfDate());
  definition(1).name = "Theirs";
  folder.write("w.pedigree", Workspace::bytesOf(path, contents, diagnostics).value());
  EXPECT_TRUE(workspace->isOutOfDate());
}

// Its folder holds `cut.pedigree` and that file's journal, as a kill in the middle of an edit leaves them.
class InterruptedEdit : public WorkspaceFile {
 protected:
  InterruptedEdit() {
    SQLite::Database writer = database();
    writer.exec("PRAGMA cache_size = 1; BEGIN; DELETE FROM items; INSERT INTO results VALUES ('', zeroblob(500000))");
    folder.write("cut.pedigree", folder.read("w.pedigree"));
    folder.write("cut.pedigree-journal", folder.read("w.pedigree-journal"));
  }

  std::filesystem::path cut = folder / "cut.pedigree";
};

TEST_F(InterruptedEdit, IsExplainedWhereItCannotBeTakenBackAndNothingIsLost) {
  namespace fs = std::filesystem;
  const uid_t user = ::geteuid();
  for (const auto& [file, journal] : {std::pair{0444, 0444}, {0666, 0444}, {0666, 0666}}) {
    fs::permissions(cut, static_cast<fs::perms>(file));
    fs::permissions(folder / "cut.pedigree-journal", static_cast<fs::perms>(journal));
    fs::permissions(folder.path(), static_cast<fs::perms>(0555));
    ASSERT_EQ(::seteuid(user == 0 ? 65534 : user), 0);
    EXPECT_FALSE(Workspace::open(cut, diagnostics));
    EXPECT_THAT(complaint(), testing::ContainsRegex("an edit was interrupted.*cut.pedigree-journal"));
    EXPECT_FALSE(Workspace::create(cut, {}, diagnostics));
    ASSERT_EQ(::seteuid(user), 0);
    fs::permissions(folder.path(), fs::perms::owner_all);
  }
  EXPECT_EQ(load(cut).text, twoProtocols);
}

TEST_F(InterruptedEdit, IsNotPlayedIntoANewWorkspaceOfTheSameName) {
  definition(1).name = "New";
  ASSERT_TRUE(Workspace::create(cut, contents, diagnostics)) << complaint();
  EXPECT_EQ(load(cut).text, write(contents.source));
}

// The released fixture imports "rules.pdg", which is also a lesson. Here it was made from a file in `project`.
class Format1Imports : public WorkspaceFile {
 protected:
  void make(const std::string& workspaceName, const std::string& textFolder) {
    const std::filesystem::path file =
        folder.write("project/" + workspaceName, readBytes(PEDIGREE_FIXTURES "/format-1.pedigree").value());
    folder.write("project/" + textFolder + "rules.pdg", "protocol Local[A, B] {\n  A -> B: A\n}\n");
    const std::string text = folder.write("project/" + textFolder + "ns.pdg", "");
    SQLite::Database(file.string(), SQLite::OPEN_READWRITE).exec("UPDATE document SET import_path = '" + text + "'");
  }

  // The file that it imports, relative to the scratch folder, then its diagnostics.
  std::string importOf(const std::string& name) {
    const Input input = load(folder / name);
    const std::optional<ImportedFile>& file = input.imports.at(0).file;
    std::string told = file ? std::filesystem::path(file->path).lexically_proximate(folder.path()).string() : "";
    for (const Diagnostic& diagnostic : input.library.diagnostics) told += "; " + diagnostic.message;
    return told;
  }
};

TEST_F(Format1Imports, MoveWithTheWorkspaceWhereverInItsFolderTheyLie) {
  namespace fs = std::filesystem;
  const std::vector<std::pair<std::string, std::string>> layouts{
      {"w.pedigree", ""}, {"sub/w.pedigree", ""}, {"w.pedigree", "text/"}, {"sub/w.pedigree", "text/"}};
  for (const auto& [name, text] : layouts) {
    make(name, text);
    EXPECT_THAT(importOf("project/" + name), testing::StartsWith("project/" + text + "rules.pdg"));
    fs::copy(folder / "project", folder / "copy", fs::copy_options::recursive);
    EXPECT_THAT(importOf("copy/" + name), testing::StartsWith("copy/" + text + "rules.pdg"));
    fs::remove(folder / ("copy/" + text + "rules.pdg"));
    EXPECT_THAT(importOf("copy/" + name), testing::StartsWith("; the file \"rules.pdg\" is gone"));
    fs::rename(folder / "project", folder / "renamed");
    EXPECT_EQ(importOf("renamed/" + name), "renamed/" + text + "rules.pdg");
    EXPECT_THAT(importOf("copy/" + name), HasSubstr("the library's rules.pdg may not be what it imported"));
    for (const char* used : {"copy", "renamed"}) fs::remove_all(folder / used);
  }
}

TEST_F(Format1Imports, ThatDidNotComeAlongAreNeverTakenInSilence) {
  make("w.pedigree", "");
  folder.write("alone/w.pedigree", folder.read("project/w.pedigree"));
  EXPECT_THAT(importOf("alone/w.pedigree"), testing::ContainsRegex("^project/rules.pdg; .*where it was made"));
  std::filesystem::remove_all(folder / "project");
  EXPECT_THAT(importOf("alone/w.pedigree"), HasSubstr("the library's rules.pdg may not be what it imported"));
}

TEST_F(Format1Imports, AreSettledByTheFirstEdit) {
  make("sub/w.pedigree", "text/");
  Workspace old = Workspace::open(folder / "project/sub/w.pedigree", diagnostics).value();
  ASSERT_TRUE(old.save(old.contents(), diagnostics));
  EXPECT_EQ(importOf("project/sub/w.pedigree"), "project/text/rules.pdg");
  std::filesystem::remove(folder / "project/text/rules.pdg");
  EXPECT_THAT(importOf("project/sub/w.pedigree"), HasSubstr("is gone"));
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

// Edits that are not saved, files that change or move, and the bytes of a saved file.
#include <QMessageBox>
#include <QTest>

#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class Keeping : public User {
 protected:
  // Another window opens the file and edits it. Gives what it was told.
  std::string editElsewhere() {
    Document other;
    std::string told;
    other.refused.connect(&window(), [&](const std::string& words) { told += words; });
    Diagnostics problems;
    other.open(openHome(pathOf("input.pdg"), problems).value());
    other.replaceText("# Theirs.\n" + other.text(), "");
    return told;
  }

  // Empty if none is being asked.
  static std::string question() {
    const auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
    return box == nullptr ? "" : box->text().toStdString();
  }

  static bool comesTrue(const std::function<bool()>& condition) { return QTest::qWaitFor(condition, 60'000); }

  // The file dialog blocks while it asks whether to replace the file.
  void chooseExistingFile(const std::string& name) const {
    QTimer::singleShot(0, [] { find<QAbstractButton>("&Yes").click(); });
    chooseFile(name);
  }

  void saveCopyAs(const std::string& name) const {
    press("Ctrl+Shift+S");
    chooseFile(name);
  }

  const std::string theirs = "protocol Theirs[A, B] {\n  A -> B: A\n}\n";
  const std::string heir = "import \"rules.pdg\"\nprotocol Heir[A, B] = NS[B, A]\n";
};

TEST_F(Keeping, ASecondWindowIsToldOfTheFirst) {
  startOn(needhamSchroeder);
  EXPECT_THAT(editElsewhere(), HasSubstr("input.pdg is open in another window"));
  quit();
  start(pathOf("input.pdg"));
  EXPECT_EQ(noticeText("Complaint"), "");
  EXPECT_THAT(document().text(), StartsWith("# Theirs."));
}

TEST_F(Keeping, AnEditThatAWorkspaceCouldNotTakeIsGivenUpOnlyOnRequest) {
  startOn(needhamSchroeder);
  saveCopyAs("w.pedigree");
  std::filesystem::remove(pathOf("w.pedigree"));
  relabel(4, "{Nb, A}pk(B)");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("moved"));
  press("Ctrl+Q");
  ASSERT_TRUE(window().isVisible());
  clickButton("&Save");
  chooseFile("rescued.pdg");
  EXPECT_THAT(contentOf("rescued.pdg"), HasSubstr("{Nb, A}pk(B)"));
  EXPECT_FALSE(window().isVisible());
}

TEST_F(Keeping, QuittingWithAnEditedTextFileAsks) {
  startOn(needhamSchroeder, "<b>.pdg");
  relabel(4, "h(Nb)");
  press("Ctrl+Q");
  EXPECT_EQ(question(), "Save your edits to <b>.pdg?");
  press("Escape");
  ASSERT_TRUE(window().isVisible());
  EXPECT_EQ(contentOf("<b>.pdg"), needhamSchroeder);
  press("Ctrl+Q");
  press("Return");
  EXPECT_FALSE(window().isVisible());
  EXPECT_THAT(contentOf("<b>.pdg"), HasSubstr("h(Nb)"));
}

TEST_F(Keeping, EveryOtherWayToLeaveAsksTooAndWhatIsDiscardedStaysAway) {
  startOn(needhamSchroeder);
  relabel(4, "h(Nb)");
  press("Ctrl+N");
  clickButton("Cancel");
  session().fileWanted(writeFile("other.pdg", theirs), "");
  settle();
  clickButton("Cancel");
  EXPECT_THAT(statements(), Contains("A -> B: h(Nb)"));
  press("Ctrl+O");
  chooseFile("other.pdg");
  clickButton("&Discard");
  EXPECT_EQ(document().text(), theirs);
  start(pathOf("input.pdg"));
  EXPECT_EQ(document().text(), needhamSchroeder);
}

TEST_F(Keeping, EditsThatWereNeverSavedFollowTheirFileWhenItMoves) {
  startOn(needhamSchroeder, "old/input.pdg");
  relabel(4, "h(Nb)");
  start(writeFile("copy/input.pdg", needhamSchroeder));
  EXPECT_EQ(document().text(), needhamSchroeder);
  std::filesystem::rename(pathOf("old"), pathOf("new"));
  start(writeFile("changed/input.pdg", theirs));
  EXPECT_THAT(noticeText("Complaint"), StartsWith("There are unsaved edits to " + pathOf("old/input.pdg")));
  start(pathOf("new/input.pdg"));
  EXPECT_THAT(statements(), Contains("A -> B: h(Nb)"));
  EXPECT_TRUE(window().isWindowModified());
}

TEST_F(Keeping, ARenamedFolderIsNoticedAndSaveAsksForAPlace) {
  startOn(needhamSchroeder, "old/input.pdg");
  std::filesystem::rename(pathOf("old"), pathOf("new"));
  EXPECT_TRUE(comesTrue([] { return noticeText("Complaint").starts_with("input.pdg has been moved"); }));
  press("Ctrl+S");
  chooseFile("here.pdg");
  EXPECT_EQ(contentOf("here.pdg"), needhamSchroeder);
}

TEST_F(Keeping, AChangeOnDiskIsTakenWhileThereAreNoEdits) {
  startOn(needhamSchroeder);
  for (const std::string& text : {theirs, std::string(needhamSchroeder)}) {
    std::filesystem::rename(writeFile("temporary", text), pathOf("input.pdg"));
    EXPECT_TRUE(comesTrue([&] { return document().text() == text; }));
    EXPECT_FALSE(window().isWindowModified());
  }
}

TEST_F(Keeping, AChangeOnDiskLeavesEditsAloneUntilRevertReadsTheFile) {
  startOn(needhamSchroeder);
  relabel(4, "h(Nb)");
  writeFile("input.pdg", theirs);
  EXPECT_TRUE(comesTrue([] { return noticeText("Complaint").starts_with("Another program has changed"); }));
  EXPECT_THAT(statements(), Contains("A -> B: h(Nb)"));
  choose({"File", "Revert to Saved"});
  EXPECT_EQ(document().text(), theirs);
  EXPECT_FALSE(window().isWindowModified());
  press("Ctrl+Z");
  EXPECT_THAT(statements(), Contains("A -> B: h(Nb)"));
}

TEST_F(Keeping, SavingOverAnotherProgramsChangeAsks) {
  startOn(needhamSchroeder);
  relabel(4, "h(Nb)");
  writeFile("input.pdg", theirs);
  press("Ctrl+S");
  EXPECT_EQ(contentOf("input.pdg"), theirs);
  clickButton("&Overwrite");
  EXPECT_THAT(contentOf("input.pdg"), HasSubstr("h(Nb)"));
}

TEST_F(Keeping, AnotherProgramsEditOfAWorkspaceOrAModelIsTaken) {
  startOn(needhamSchroeder);
  saveCopyAs("w.pedigree");
  Diagnostics problems;
  Workspace::create(pathOf("w.pedigree"), {.source = {{Definition{.name = "Theirs"}}}}, problems);
  EXPECT_TRUE(comesTrue([&] { return document().shownName() == "Theirs"; }));
  startOn("protocol p(I) { role I { } }", "model.spdl");
  writeFile("model.spdl", "protocol q(I) { role I { } }");
  EXPECT_TRUE(comesTrue([&] { return document().shownName() == "q"; }));
}

TEST_F(Keeping, AnImportIsFollowedAndNoLessonTakesItsPlace) {
  writeFile("rules.pdg", needhamSchroeder);
  startOn(heir);
  proveShown();
  std::string repaired = needhamSchroeder;
  writeFile("rules.pdg", repaired.insert(repaired.find("}pk(A)"), ", B"));
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("\nproved")));
  std::filesystem::remove(pathOf("rules.pdg"));
  ASSERT_TRUE(comesTrue([&] { return hasErrors(document().diagnostics()); }));
  EXPECT_THAT(document().diagnostics().front().message, HasSubstr("\"rules.pdg\" is gone"));
}

TEST_F(Keeping, SaveAsInAnotherFolderKeepsWhatTheImportsMean) {
  writeFile("rules.pdg", needhamSchroeder);
  writeFile("sub/responses.pdg", "nonsense");
  startOn("import \"responses.pdg\"\n" + heir);
  saveCopyAs("sub/copy.pdg");
  EXPECT_THAT(contentOf("sub/copy.pdg"), StartsWith("import \"library:responses.pdg\"\nimport \"../rules.pdg\"\n"));
  saveCopyAs("w.pedigree");
  EXPECT_EQ(document().home().path, pathOf("w.pedigree"));
  EXPECT_FALSE(hasErrors(document().diagnostics()));
}

TEST_F(Keeping, NeitherSaveAsNorExportReplacesAnImport) {
  writeFile("rules.pdg", needhamSchroeder);
  std::filesystem::create_symlink("rules.pdg", pathOf("link.svg"));
  startOn(heir);
  press("Ctrl+Shift+S");
  chooseExistingFile("rules.pdg");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("it is imported"));
  choose({"File", "Export", "Run"});
  chooseExistingFile("link.svg");
  EXPECT_THAT(noticeText("Complaint"), StartsWith("Nothing is exported to link.svg"));
  EXPECT_EQ(contentOf("rules.pdg"), needhamSchroeder);
}

TEST_F(Keeping, UnreadableTextGoesIntoAWorkspaceAndAnExportSaysThatItLacksIt) {
  startOn(needhamSchroeder);
  press("Alt+8");
  type("(");
  saveCopyAs("w.pedigree");
  start(writeFile("alone.pedigree", contentOf("w.pedigree")));
  EXPECT_EQ(document().text(), "(" + std::string(needhamSchroeder));
  choose({"File", "Export", "Run"});
  chooseFile("run.svg");
  EXPECT_THAT(noticeText("Complaint"), StartsWith("Exported, but without your latest edits"));
}

TEST_F(Keeping, SavingKeepsTheCodePageTheLineEndsAndTheSpacingOfOtherLines) {
  const auto file = [](const std::string& line) {
    return "# \xCF\xF0\xEE\r\nprotocol P[A,B]{\n\tA->B: A,\r\n\t\tB\r\n\tB->A: B\r\n" + line + "\r\n}";
  };
  startOn(file("\tA->B: A"));
  relabel(2, "h(A)");
  start(pathOf("input.pdg"));
  press("Ctrl+S");
  EXPECT_EQ(contentOf("input.pdg"), file("  A -> B: h(A)"));
  saveCopyAs("copy.pdg");
  EXPECT_EQ(contentOf("copy.pdg"), contentOf("input.pdg"));
}

TEST_F(Keeping, TypingLeavesRareCharactersElsewhereAlone) {
  const std::string text = "# a\u2028b\u2029c\u00A0d\r\n" + theirs;
  startOn("\uFEFF" + text);
  press("Alt+8");
  press("Ctrl+Home");
  type("#");
  press("Ctrl+S");
  EXPECT_EQ(contentOf("input.pdg"), "\uFEFF#" + text);
}

TEST_F(Keeping, ACharacterThatTheCodePageLacksIsSavedOnlyAfterAQuestion) {
  startOn("# \xE9\n" + theirs);
  document().replaceText(document().text() + "# \u0416\n", "");
  press("Ctrl+S");
  EXPECT_THAT(question(), HasSubstr("line 5"));
  press("Return");
  EXPECT_EQ(contentOf("input.pdg"), "# \xE9\n" + theirs);
  press("Ctrl+S");
  clickButton("Save as &UTF-8");
  EXPECT_EQ(contentOf("input.pdg"), "# \u00E9\n" + theirs + "# \u0416\n");
}

TEST_F(Keeping, SaveAsRescuesTheEditAndKeepsItsUndo) {
  startOn(needhamSchroeder);
  editElsewhere();
  relabel(4, "{Nb, A}pk(B)");
  press("Ctrl+Shift+S");
  chooseFile("mine.pdg");
  EXPECT_THAT(contentOf("mine.pdg"), HasSubstr("{Nb, A}pk(B)"));
  press("Ctrl+Z");
  EXPECT_EQ(document().text(), needhamSchroeder);
  press("Ctrl+Y");
  EXPECT_TRUE(window().close());
}

}  // namespace
}  // namespace pedigree::gui

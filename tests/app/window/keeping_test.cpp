// Edits that cannot be saved, and two windows on one file.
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
};

TEST_F(Keeping, ASecondWindowIsToldOfTheFirst) {
  startOn(needhamSchroeder);
  EXPECT_THAT(editElsewhere(), HasSubstr("input.pdg is open in another window"));
  quit();
  start(pathOf("input.pdg"));
  EXPECT_EQ(noticeText("Complaint"), "");
  EXPECT_THAT(document().text(), StartsWith("# Theirs."));
}

TEST_F(Keeping, AnEditThatCouldNotBeSavedIsGivenUpOnlyOnTheSecondTry) {
  startOn(needhamSchroeder);
  editElsewhere();
  relabel(4, "{Nb, A}pk(B)");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("This edit is not saved: another program"));
  press("Ctrl+N");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("Your last edits are not saved"));
  relabel(4, "{Nb, B}pk(B)");
  press("Ctrl+Q");
  ASSERT_TRUE(window().isVisible());
  press("Ctrl+Q");
  EXPECT_FALSE(window().isVisible());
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
  EXPECT_TRUE(window().close());
}

}  // namespace
}  // namespace pedigree::gui

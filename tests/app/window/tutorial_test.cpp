// docs/tutorial.md, step by step.
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

using Tutorial = User;

TEST_F(Tutorial, LeadsFromAnEmptyCanvasToTheExportedRepair) {
  start();
  choose({"File", "New Workspace"});
  drawRole("");
  drawRole("");
  doubleClick(&canvas(), canvas().toView(canvas().chart().layout.title.center()));
  enter("NS");
  drawValue(0, "");
  drawMessage(0, 1, "{A, Na}pk(B)");
  drawValue(1, "");
  drawMessage(1, 0, "{Na, Nb}pk(A)");
  drawMessage(0, 1, "{Nb}pk(B)");
  click(&canvas(), onLifeline(1, 2));
  EXPECT_THAT(rowsOf("Knowledge"), AllOf(Contains("Opens the message with\nsk(B)"), Contains("Has learnt\nNa")));

  clickButton("Add Goal");
  choose({"Secrecy", "B keeps Nb secret"});
  proveShown();
  clickRow("Goals", "attack");
  clickButton("Next");
  EXPECT_THAT(widget("Attack")->accessibleDescription().toStdString(), AllOf(StartsWith("Alice"), HasSubstr("Eve")));

  clickButton("Derive");
  choose({"New Rule"});
  type("lowe");
  click(widget("Into"), {8, 8});
  for (const char* key : {"Down", "Down", "Down", "End", "Left", "Left", "Left", "Left", "Left", "Left"}) press(key);
  type(", B");
  clickButton("Define");
  type("NSL");
  clickButton("Derive");
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(StartsWith("B keeps Nb secret\nproved")));
  choose({"Prove", "Method", "Invariant"});
  proveShown();
  EXPECT_THAT(rowsOf("Goals"), ElementsAre(HasSubstr("proved · invariant")));
  EXPECT_THAT(rowsOf("Evidence"), Contains(AllOf(HasSubstr("forall"), Not(HasSubstr("__")))));
  choose({"Prove", "Method", "Any"});

  doubleClick(&tree(), onNode("NS"));
  doubleClick(&tree(), onNode("NSL"));
  clickButton("Export");
  choose({"Derivation Graph"});
  chooseFile("repair.svg");
  EXPECT_THAT(contentOf("repair.svg"), AllOf(HasSubstr(">lowe<"), HasSubstr(">1 gained<"), HasSubstr("pk(")));
}

}  // namespace
}  // namespace pedigree::gui

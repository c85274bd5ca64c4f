#include <QTest>

#include "tests/app/window/user.h"
#include "tests/support/long_protocols.h"

namespace pedigree::gui {
namespace {

class LongFacts : public User {
 protected:
  void SetUp() override {
    User::SetUp();
    startOn(narrations::conversation(60, narrations::Chaining::LastNonce));
  }

  static bool isBusy() { return !noticeText("Progress of the facts").empty(); }

  static void waitForFacts() {
    ASSERT_TRUE(QTest::qWaitFor([] { return !isBusy(); }, 200'000));
  }
};

TEST_F(LongFacts, TheWindowHasItsTurnWhileTheyComeAndShowsEachCutShort) {
  std::set<std::size_t> counts;
  QTimer turns;
  QObject::connect(&turns, &QTimer::timeout, [&] { counts.insert(rowsOf("Facts").size()); });
  turns.start(0);
  press("Alt+5");
  waitForFacts();
  turns.stop();
  EXPECT_GT(counts.size(), 3U);
  EXPECT_THAT(rowsOf("Facts"), Contains(StartsWith("honesty_60")));
  EXPECT_THAT(rowsOf("Facts").front(), AllOf(HasSubstr("…"), Not(HasSubstr("send60"))));
  clickRow("Facts", "To prove");
  press("Return");
  waitForFacts();
  EXPECT_THAT(rowsOf("Facts").front(), HasSubstr("precedes(send60, receive60)"));
}

TEST_F(LongFacts, AnEditReplacesThemAndAnotherGoalEndsTheWork) {
  press("Alt+5");
  waitForFacts();
  clickRow("Facts", "knowledge spec", 16);
  EXPECT_THAT(statements(), Contains("without knowledge"));
  waitForFacts();
  EXPECT_THAT(rowsOf("Facts").at(1), HasSubstr("switched off"));
  press("Ctrl+Z");
  session().chooseGoal("s");
  settle();
  EXPECT_FALSE(isBusy());
  EXPECT_THAT(rowsOf("Facts"), IsEmpty());
}

TEST_F(LongFacts, TheyAreSubjectToTheTimeLimit) {
  press("Alt+5");
  waitForFacts();
  session().verdicts().setOptions({.timeLimit = 0});
  clickRow("Facts", "knowledge spec", 16);
  waitForFacts();
  EXPECT_THAT(rowsOf("Facts"), IsEmpty());
  session().verdicts().setOptions({});
  settle();
  waitForFacts();
  EXPECT_THAT(rowsOf("Facts"), Contains(HasSubstr("switched off")));
}

}  // namespace
}  // namespace pedigree::gui

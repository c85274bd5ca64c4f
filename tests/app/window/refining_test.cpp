#include "app/drawing/image_file.h"
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

constexpr const char* keyRequirements = R"(protocol R[A, B, S] {
  requirements
  trusted S
  A: new Na
  S: new key K for A, B
  leak K

  goal served: A agrees with S on K, Na
}
)";

constexpr const char* channelledResponse = R"(protocol C[A, B] {
  A: new Na
  A -> B: Na
  B: new Nb
  B *-> A: Nb, Na

  goal entity: A agrees injectively with B on Na, Nb
}
)";

class Refining : public User {
 protected:
  [[nodiscard]] std::size_t indexOf(const std::string& words) const {
    const std::vector<std::string> lines = statements();
    const auto found =
        std::ranges::find_if(lines, [&](const std::string& line) { return line.find(words) != std::string::npos; });
    if (found == lines.end()) throw std::runtime_error("no statement says " + words);
    return static_cast<std::size_t>(found - lines.begin());
  }

  // The role's name, above the notes that fill the rest of its node.
  [[nodiscard]] QPoint onRole(std::size_t role) const {
    const QRectF node = canvas().chart().layout.heads.at(role);
    canvas().reveal(node);
    return canvas().toView({node.center().x(), node.top() + 10});
  }

  void chooseAt(const std::string& words, const QStringList& path) const {
    rightClick(&canvas(), onLabel(indexOf(words)));
    choose(path);
  }

  void derive(const QString& rule, const std::string& name) const {
    clickButton("Derive");
    choose({rule});
    enter(name);
  }

  [[nodiscard]] std::vector<std::string> verdicts() const {
    proveShown();
    std::vector<std::string> rows = rowsOf("Goals");
    std::erase_if(rows, [](const std::string& row) { return row.starts_with("Obligations for"); });
    return rows;
  }
};

TEST_F(Refining, RequirementsAreDrawnAndRefinedDownToASignatureWithoutTypingAMessage) {
  startOn("");
  choose({"Protocol", "New Requirements"});
  enter("Wanted");
  for (const std::size_t role : {0U, 1U}) {
    rightClick(&canvas(), onRole(role));
    choose({"Make a Fresh Value"});
    press("Return");
  }
  drag(&canvas(), onRole(1), onRole(0));
  enter("Na, Nb");
  chooseAt("agrees", {"Injective"});
  EXPECT_THAT(statements(), Contains("goal A_agrees_B: A agrees injectively with B on Na, Nb"));

  derive("refine", "Guarded");
  EXPECT_THAT(statements(), Contains(StartsWith("B ~> A: authenticate")));
  EXPECT_THAT(verdicts(), Each(HasSubstr("\nproved")));
  derive("refine", "Channelled");
  EXPECT_THAT(statements(), Contains(StartsWith("B *-> A:")));
  derive("bySignature", "Signed");
  EXPECT_THAT(verdicts(), AllOf(Each(HasSubstr("\nproved")), Contains(HasSubstr("inherited · A_agrees_B"))));
  EXPECT_THAT(rowsOf("Goals"), Contains("Obligations for refining Channelled"));
}

TEST_F(Refining, TheDraftsForMutualAgreementThroughAServerAreRefinements) {
  startOn(keyRequirements);
  for (const QString goal : {"A confirms K with B", "B confirms K with A"})
    choose({"Protocol", "Add Goal", "Key Confirmation", goal});
  choose({"Protocol", "Add Goal", "Freshness", "B finds K fresh"});
  derive("refine", "Guarded");
  EXPECT_THAT(verdicts(), Each(HasSubstr("\nproved")));
  derive("refine", "Channelled");
  EXPECT_THAT(statements(), Contains(StartsWith("S *->* A:")).Times(1));
  EXPECT_THAT(verdicts(), Each(HasSubstr("\nproved")));
}

TEST_F(Refining, ASecretLeaksAtAnyTimeOrLaterOrExcusesAnAgreement) {
  startOn(keyRequirements);
  chooseAt("served", {"Though a Secret Leaks", "Na"});
  chooseAt("served", {"Unless a Secret Leaks", "K"});
  chooseAt("served", {"Though a Secret Leaks Later", "K"});
  EXPECT_EQ(statements().back(), "goal served: A agrees with S on K, Na though Na leaks and K leaks later");
  chooseAt("served", {"Unless a Secret Leaks", "K"});
  EXPECT_EQ(statements().back(), "goal served: A agrees with S on K, Na unless K leaks though Na leaks");
}

TEST_F(Refining, AnAgreementSaysWhoIsHonestAndWhichLeakExcusesIt) {
  startOn(keyRequirements);
  chooseAt("served", {"Assumed Honest", "B"});
  chooseAt("served", {"Unless a Secret Leaks", "K"});
  EXPECT_EQ(statements().back(), "goal served: A agrees with S on K, Na assuming A, S honest unless K leaks");
  relabel(indexOf("served"), "K, B");
  chooseAt("served", {"Turn Round"});
  EXPECT_EQ(statements().back(), "goal served: S agrees with A on K, B");
  press("Del");
  EXPECT_THAT(statements(), Not(Contains(HasSubstr("served"))));
  for (int i = 0; i < 5; ++i) press("Ctrl+Z");
  EXPECT_EQ(document().text(), keyRequirements);
}

TEST_F(Refining, ASecretStandsInTheNodeOfItsRole) {
  startOn(keyRequirements);
  choose({"Protocol", "Add Goal", "Secrecy", "S keeps K secret"});
  chooseAt("keeps", {"Unless a Secret Leaks", "K"});
  EXPECT_EQ(statements().back(), "goal S_keeps_K: S keeps K secret unless K leaks");
  EXPECT_TRUE(canvas().chart().layout.heads.at(2).contains(labelBox(canvas().chart(), indexOf("keeps")).value()));
  chooseAt("new key", {"Made For", "B"});
  EXPECT_THAT(statements(), Contains("S: new key K for A"));
}

TEST_F(Refining, AGuardThatWasTakenAwayIsSuggestedAgain) {
  startOn(keyRequirements);
  derive("refine", "Guarded");
  chooseAt("authenticate", {"Guard", "Open"});
  EXPECT_THAT(verdicts(), Contains(HasSubstr("\nattack")));
  press("Ctrl+G");
  EXPECT_THAT(verdicts(), Each(HasSubstr("\nproved")));
  const std::string mended = document().text();
  press("Ctrl+G");
  EXPECT_EQ(document().text(), mended);
}

TEST_F(Refining, AWeakerChannelIsNoRefinementAndTheEdgeNamesTheObligation) {
  startOn(channelledResponse);
  derive("refine", "Weaker");
  chooseAt("B *-> A", {"Channel", "Insecure"});
  EXPECT_THAT(statements(), Contains("B -> A: Nb, Na"));
  proveShown();
  EXPECT_THAT(toSvg(tree().picture()), HasSubstr("C_message2 fails"));
  clickRow("Goals", "C_message2");
  EXPECT_THAT(rowsOf("Evidence"), Contains(HasSubstr("C does not allow that")));
  press("Ctrl+D");
  chooseAt("B -> A", {"Channel", "Secure"});
  EXPECT_THAT(verdicts(), Contains(HasSubstr("inherited · entity")));
}

TEST_F(Refining, ATimestampACheckACacheAndALeakComeFromTheMenus) {
  startOn("protocol P[A, B] {\n  A: new key K\n  A *->* B: K\n}\n");
  rightClick(&canvas(), onLifeline(0, 1));
  choose({"Time, Memory and Leaks", "Make a Timestamp"});
  enter("T");
  relabel(indexOf("*->*"), "K, T");
  rightClick(&canvas(), onLifeline(1));
  choose({"Time, Memory and Leaks", "Check a Timestamp", "B: accept T within L"});
  choose({"Draw", "Time, Memory and Leaks", "Leak", "leak K after T + L"});
  choose({"Protocol", "Add Goal", "Recentness", "B finds K recent within L"});
  choose({"Protocol", "Add Goal", "Injective Agreement", "B agrees injectively with A on K"});
  EXPECT_THAT(verdicts(), ElementsAre(HasSubstr("\nproved"), HasSubstr("\nattack")));
  rightClick(&canvas(), onLifeline(1));
  choose({"Time, Memory and Leaks", "Replay Cache", "B: accept K once"});
  EXPECT_THAT(verdicts(), Each(HasSubstr("\nproved")));
}

TEST_F(Refining, RenamingInAChildOrItsParentKeepsTheRefinement) {
  startOn(channelledResponse);
  derive("refine", "Child");
  relabel(indexOf("new Nb"), "Reply");
  doubleClick(&canvas(), onHead(1));
  enter("Server");
  EXPECT_THAT(statements(), Contains("Server *-> A: Reply, Na"));
  pick("C");
  press("Ctrl+D");
  relabel(indexOf("new Na"), "Challenge");
  pick("Child");
  EXPECT_THAT(statements(), Contains("Server *-> A: Reply, Challenge"));
  EXPECT_THAT(verdicts(), AllOf(Each(HasSubstr("\nproved")), Contains(HasSubstr("inherited"))));
}

TEST_F(Refining, WhatComesFromAParentIsChangedThere) {
  startOn(keyRequirements);
  derive("refine", "Guarded");
  const std::string text = document().text();
  click(&canvas(), onLabel(indexOf("leak K")));
  press("Del");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("comes from a parent"));
  EXPECT_EQ(document().text(), text);
}

TEST_F(Refining, AChildWhoseStepIsWrongIsNotRedrawn) {
  const std::string text = std::string(channelledResponse) + "protocol D[A, B] = refine(C[A]) {\n  A -> B: A\n}\n";
  startOn(text);
  pick("D");
  press("Ctrl+M");
  EXPECT_THAT(noticeText("Complaint"), HasSubstr("its step have no errors"));
  EXPECT_EQ(document().text(), text);
}

TEST_F(Refining, ATicketIsReroutedByTheNumberOfItsMessage) {
  startOn("import \"key-transport.pdg\"\nprotocol Direct[A, B, S] = bySharedKey(ds2)\n");
  pick("Direct");
  clickButton("Derive");
  choose({"forwardBeside"});
  fill("Arguments", "9");
  EXPECT_THAT(noticeText("Problem"), Not(IsEmpty()));
  fill("Arguments", "3");
  press("Return");
  EXPECT_THAT(statements(), Contains(StartsWith("A -> B:")));
  EXPECT_THAT(verdicts(), Each(HasSubstr("\nproved")));
}

TEST_F(Refining, TheArrowKeysSkipTheHeadingOfTheObligations) {
  startOn(std::string(channelledResponse) + "protocol Signed[A, B] = bySignature(C)\n");
  pick("Signed");
  press("Alt+3");
  press("Down");
  EXPECT_EQ(document().shown()->goals.at(session().task().value().goal).name, "C_actions");
}

}  // namespace
}  // namespace pedigree::gui

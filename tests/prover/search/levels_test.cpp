// Channels and guards in the search.
#include <gmock/gmock.h>

#include "tests/support/proving.h"

namespace pedigree::narrations {
namespace {

using testing::HasSubstr;

// Whether the attacker can eavesdrop on the channel, and whether it can fake a message on it.
std::string powersOver(const std::string& arrow, const std::string& keyArrow = "*->*") {
  const std::string run = "A: new key K; A " + keyArrow + " B: K; A: new x; A " + arrow + ": x, x, x;";
  const bool reads = verdictOf(protocolOf(run + "goal g: A keeps x secret")) == "attack";
  const bool fakes = verdictOf(protocolOf(run + "goal g: B agrees with A on x")) == "attack";
  return std::string(reads ? "reads" : "-") + " " + (fakes ? "fakes" : "-");
}

TEST(Channels, TheAttackerIsThatOfTheTable) {
  EXPECT_EQ(powersOver("-> B"), "reads fakes");
  EXPECT_EQ(powersOver("->* B"), "- fakes");
  EXPECT_EQ(powersOver("*-> B"), "reads -");
  EXPECT_EQ(powersOver("*->* B"), "- -");
  EXPECT_EQ(powersOver("->* B under K"), "- fakes");
  EXPECT_EQ(powersOver("*-> B under K"), "reads -");
  EXPECT_EQ(powersOver("*->* B under K"), "- -");
}

TEST(Channels, AKeyedChannelIsOpenToWhoeverHasTheKey) {
  for (const char* arrow : {"->* B under K", "*-> B under K", "*->* B under K"})
    EXPECT_EQ(powersOver(arrow, "*->"), "reads fakes") << arrow;
}

TEST(Channels, AStaticChannelIsOpenIfEitherEndIsDishonest) {
  const std::string run = "A: new x; A *->* B: x;";
  EXPECT_EQ(verdictOf(protocolOf(run + "goal g: A keeps x secret assuming A honest")), "attack");
  EXPECT_EQ(verdictOf(protocolOf(run + "goal g: B keeps x secret assuming B honest")), "attack");
  EXPECT_EQ(verdictOf(protocolOf(run + "goal g: B keeps x secret")), "proved");
}

const std::string transport = protocolOf(
    "trusted S; S: new key K for A, B; S ~> A: authorise K; S ~> A: authenticate K, B; S ~> B: authorise K;"
    "goal g: A keeps K secret",
    "P[A, B, S]");

TEST(Guards, SecrecyNeedsEachRoleToBeAuthorised) {
  EXPECT_EQ(verdictOf(transport), "proved");
  EXPECT_EQ(verdictOf(edited(transport, "B: authorise K", "B: K")), "attack");
  EXPECT_EQ(verdictOf(edited(transport, "B: authorise K", "B: authenticate K")), "attack");
  EXPECT_EQ(verdictOf(edited(transport, "authenticate K, B", "authenticate K")), "attack");
}

TEST(Guards, AGuardGivesAgreementOnItsValuesAndUnderItsProviso) {
  const std::string text = protocolOf(
      "A: new x; A ~> B: x; B: new y; B ~> A: y; B ~> A: authenticate x, y; goal g: A agrees injectively with B on x, "
      "y assuming A, B honest",
      "P[A, B, C]");
  EXPECT_EQ(verdictOf(text), "proved");
  EXPECT_EQ(verdictOf(edited(text, "authenticate x, y", "authenticate x")), "attack");
  EXPECT_EQ(verdictOf(edited(text, "authenticate x, y", "authenticate x, y assuming C honest")), "attack");
  EXPECT_EQ(verdictOf(edited(text, "authenticate x, y", "authenticate x, y unless y leaks\nleak y")), "attack");
}

TEST(Guards, AnAttackSaysWhichGuardIsMissing) {
  const std::string text = protocolOf("A: new x; A ~> B: x; goal g: B agrees injectively with A on x");
  EXPECT_THAT(resultOf(text).explanation, HasSubstr("needs 'A ~> B: authenticate x', 'B: accept x once'"));
}

}  // namespace
}  // namespace pedigree::narrations

// Channels. Each proof has a twin with a weaker channel or a key that the attacker gets.
#include "tests/prover/invariant/twins.h"

namespace pedigree::narrations {
namespace {

std::string sentOn(const std::string& arrow, const std::string& goal) {
  return protocolOf("A: new x; A " + arrow + " B: x; goal g: " + goal);
}

std::string keyed(const std::string& arrow, const std::string& goal) {
  return protocolOf("A: new key K; A *->* B: K; A: new x; A " + arrow + " B under K: x; goal g: " + goal);
}

TEST(ChannelInvariant, OnlyAConfidentialChannelHidesAValue) {
  expectProvedButNotWith(sentOn("->*", "A keeps x secret"), "->*", "*->");
  expectProvedButNotWith(sentOn("*->*", "A keeps x secret"), "*->*", "*->");
}

TEST(ChannelInvariant, OnlyAnAuthenticChannelGivesAgreement) {
  expectProvedButNotWith(sentOn("*->", "B agrees with A on x"), "*->", "->*");
  expectProvedButNotWith(sentOn("*->*", "B keeps x secret"), "*->*", "->*");
}

TEST(ChannelInvariant, AMessageCanBeReplayedOnItsChannel) {
  expectProvedButNotWith(sentOn("*->*", "B agrees with A on x"), "agrees", "agrees injectively");
}

TEST(ChannelInvariant, AStaticChannelIsLostWithItsKey) {
  expectProvedButNotWith(sentOn("->*", "A keeps x secret"), "goal", "A -> B: k(A -> B)\ngoal");
  expectProvedButNotWith(sentOn("*->", "B agrees with A on x"), "A: new x", "A -> B: k(A -> B)\nA: new x");
}

TEST(ChannelInvariant, AKeyedChannelIsLostWithItsKey) {
  expectProvedButNotWith(keyed("->*", "A keeps x secret"), "goal", "leak K\ngoal");
  expectProvedButNotWith(keyed("*->", "B agrees with A on x"), "goal", "leak K\ngoal");
  expectProvedButNotWith(keyed("*->", "B agrees with A on x"), "*-> B under", "->* B under");
}

}  // namespace
}  // namespace pedigree::narrations

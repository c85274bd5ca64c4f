#include "core/derivation/digest.h"

#include <gtest/gtest.h>

#include "core/derivation/fields.h"
#include "tests/support/narrations.h"

namespace pedigree::narrations {
namespace {

Protocol sample() {
  Protocol protocol = valid(protocolOf("A: new x; A -> B: {x}pk(B); goal g: B agrees with A on x")).protocols.back();
  protocol.goals.front().digest.clear();
  return protocol;
}

std::string digestAfter(const std::function<void(Protocol&)>& change) {
  Protocol protocol = sample();
  change(protocol);
  return digestOf(protocol, protocol.goals.front());
}

TEST(Digest, EveryFieldOfAStructIsVisitedWithoutBeingNamed) {
  struct Grown {
    std::optional<Term> first;
    std::vector<Step> second;
    Condition third;
    int added = 4;
  };
  int last = 0;
  withFields(Grown{}, [&](const auto&... fields) { last = std::get<sizeof...(fields) - 1>(std::tie(fields...)); });
  EXPECT_EQ(last, 4);
}

TEST(Digest, ItChangesWithFieldsOfTheModelThatNoStatementShows) {
  const std::vector<std::function<void(Protocol&)>> changes{
      [](Protocol& /*protocol*/) {},
      [](Protocol& protocol) { protocol.roles[0].isPrelude = true; },
      [](Protocol& protocol) { protocol.roles[0].protocol = "Other"; },
      [](Protocol& protocol) { protocol.roles[0].disclosure = Role::Disclosure::Leak; },
      [](Protocol& protocol) { protocol.roles[0].symbols[0].standsFor = Term::name("B"); },
      [](Protocol& protocol) { protocol.roles[0].steps[0].mustBeUnseen = true; },
      [](Protocol& protocol) { protocol.roles[0].steps[0].lifetime = "L"; },
      [](Protocol& protocol) { protocol.roles[0].steps[0].condition = Condition::any({}); },
      [](Protocol& protocol) { protocol.roles[0].steps[0].term = Term::name("x"); },
      [](Protocol& protocol) { protocol.roles[0].steps[0].term = Term::text("x"); },
      [](Protocol& protocol) { protocol.signature.caveats = {{"keys", false}}; },
      [](Protocol& protocol) { protocol.signature.caveats = {{"keys", true}}; },
      [](Protocol& protocol) { protocol.distinct = {{"A", "B"}}; },
      [](Protocol& protocol) { protocol.distinct = {{"A"}, {"B"}}; },
      [](Protocol& protocol) { protocol.goals[0].honest = {"B"}; },
      [](Protocol& protocol) { protocol.goals[0].unless = Condition{}; },
      [](Protocol& protocol) { protocol.goals[0].property = Reachability{}; },
      [](Protocol& protocol) { protocol.goals[0].property = Requirement{}; }};
  std::set<std::string> digests;
  for (std::size_t i = 0; i < changes.size(); ++i) EXPECT_TRUE(digests.insert(digestAfter(changes[i])).second) << i;
}

TEST(Digest, ATermThatDoublesAtEachLevelIsHashedToItsLastLeaf) {
  const auto doubling = [](const char* leaf) {
    return digestAfter([&](Protocol& protocol) {
      Term term = Term::name(leaf);
      for (int level = 0; level < 16; ++level) term = Term::application("h", Term::pair(term, term));
      protocol.roles[0].steps[0].term = term;
    });
  };
  EXPECT_EQ(doubling("x"), doubling("x"));
  EXPECT_NE(doubling("x"), doubling("A"));
}

}  // namespace
}  // namespace pedigree::narrations

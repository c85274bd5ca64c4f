#include <algorithm>
#include <sstream>

#include "core/result/story.h"
#include "tests/property/sample.h"

namespace pedigree::property {
namespace {

// Bounded by runs, and not by the clock, so that the answers are the same on any machine.
const ProveOptions everyMethod{.timeLimit = 600, .maxRuns = 3, .jobs = 1};

// Z3 costs a hundred times as much as the search, so these properties take a share of the cases that were asked for.
void checkOneIn(int share, void (*property)()) {
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  parameters.maxSuccess = std::max(parameters.maxSuccess / share, 1);
  const rc::detail::TestResult result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

void requireNoProofIsAttacked(const Library& library, const ProveOptions& options) {
  ProveOptions searchAlone = everyMethod;
  searchAlone.method = Method::Search;
  searchAlone.inherit = false;
  const Protocol& protocol = library.protocols.back();
  // A leak takes a run of its own.
  searchAlone.maxRuns = 3 + protocol.roles.size() - protocol.roleNames.size();
  const std::vector<Result> proofs = proveLast(library, options);
  const std::vector<Result> searches = proveLast(library, searchAlone);
  for (std::size_t i = 0; i < proofs.size(); ++i) {
    note(protocol.goals[i], proofs[i]);
    if (proofs[i].verdict != Verdict::Proved) continue;
    if (searches[i].attack) RC_FAIL(toText(tellAttack(protocol, protocol.goals[i], *searches[i].attack)));
  }
}

TEST(Methods, WhatTheFirstOrderProverProvesTheSearchCannotAttack) {
  checkOneIn(3, [] {
    ProveOptions firstOrder = everyMethod;
    firstOrder.method = Method::FirstOrder;
    requireNoProofIsAttacked(validLibrary(anyProtocol().text), firstOrder);
  });
}

TEST(Methods, WhatTheInvariantProvesTheSearchCannotAttack) {
  checkOneIn(5, [] {
    ProveOptions invariant = everyMethod;
    invariant.method = Method::Invariant;
    requireNoProofIsAttacked(validLibrary(anyProtocol().text), invariant);
  });
}

TEST(Methods, WhatTheInvariantProvesOfTimeCachesAndLeaksTheSearchCannotAttack) {
  checkOneIn(5, [] {
    ProveOptions invariant = everyMethod;
    invariant.method = Method::Invariant;
    requireNoProofIsAttacked(validLibrary(anyTimedProtocol().text), invariant);
  });
}

TEST(Methods, WhatADescendantGainsFromItsParentsTheSearchCannotAttack) {
  checkOneIn(10, [] {
    const Sample first = anyProtocol("P");
    const Sample second = anyProtocol("Q");
    const std::string child = *rc::gen::element<std::string>(
        "protocol C[A, B] = P[B, A]", "protocol C[A, B] = reverse(P)", "protocol C[A, B] = sequence(P, Q)",
        "protocol C[A, B] = parallel(P, Q)", "protocol C[A, B] = sequence(P, P[B, A])",
        "protocol C[A, B] = bind(P; n2)", "protocol Both[A, B] = sequence(P, Q[B, A])\nprotocol C[A, B] = glue(Both)");
    requireNoProofIsAttacked(validLibrary(first.text + second.text + child + "\n"), everyMethod);
  });
}

TEST(Methods, ResultsDoNotDependOnTheNumberOfThreads) {
  checkOneIn(3, [] {
    const Library library = validLibrary(anyProtocol().text);
    ProveOptions parallel = everyMethod;
    parallel.jobs = 4;
    const std::vector<Result> alone = proveLast(library, everyMethod);
    const std::vector<Result> together = proveLast(library, parallel);
    for (std::size_t i = 0; i < alone.size(); ++i) {
      note(library.protocols.back().goals[i], alone[i]);
      RC_ASSERT(alone[i].verdict == together[i].verdict);
      RC_ASSERT(alone[i].method == together[i].method);
      RC_ASSERT(alone[i].assumptions == together[i].assumptions);
      RC_ASSERT(alone[i].attack == together[i].attack);
    }
  });
}

}  // namespace
}  // namespace pedigree::property

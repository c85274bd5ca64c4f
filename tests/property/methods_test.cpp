#include "core/result/story.h"
#include "tests/property/comparison.h"
#include "tests/property/sample.h"
#include "tests/support/proving.h"

namespace pedigree::property {
namespace {

// Z3 costs a hundred times as much as the search, so these properties take a share of the cases.

// The tally has the proofs of each method.
void requireNoProofIsAttacked(const Library& library, const ProveOptions& options, Tally& tally) {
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
    if (searches[i].verdict != Verdict::Unknown) ++tally[toString(proofs[i].method)];
  }
}

TEST(Methods, WhatTheFirstOrderProverProvesTheSearchCannotAttack) {
  checkProperty(
      {{"first-order", 7}},
      [](Tally& tally) {
        ProveOptions firstOrder = everyMethod;
        firstOrder.method = Method::FirstOrder;
        requireNoProofIsAttacked(validLibrary(anyProtocol().text), firstOrder, tally);
      },
      3);
}

TEST(Methods, WhatTheInvariantProvesTheSearchCannotAttack) {
  checkProperty(
      {{"invariant", 10}},
      [](Tally& tally) {
        ProveOptions invariant = everyMethod;
        invariant.method = Method::Invariant;
        requireNoProofIsAttacked(validLibrary(anyProtocol().text), invariant, tally);
      },
      5);
}

TEST(Methods, WhatTheInvariantProvesOfTimeCachesAndLeaksTheSearchCannotAttack) {
  checkProperty(
      {{"invariant", 15}},
      [](Tally& tally) {
        ProveOptions invariant = everyMethod;
        invariant.method = Method::Invariant;
        requireNoProofIsAttacked(validLibrary(anyProtocol(Style::Timed).text), invariant, tally);
      },
      5);
}

TEST(Methods, WhatADescendantGainsFromItsParentsTheSearchCannotAttack) {
  checkProperty(
      {{"inherited", 3}},
      [](Tally& tally) {
        const Sample first = anyProtocol(Style::Plain, "P");
        const Sample second = anyProtocol(Style::Plain, "Q");
        const std::string child =
            *rc::gen::element<std::string>("protocol C[A, B] = P[B, A]", "protocol C[A, B] = reverse(P)",
                                           "protocol C[A, B] = sequence(P, Q)", "protocol C[A, B] = parallel(P, Q)",
                                           "protocol C[A, B] = sequence(P, P[B, A])", "protocol C[A, B] = bind(P; n2)",
                                           "protocol Both[A, B] = sequence(P, Q[B, A])\nprotocol C[A, B] = glue(Both)");
        requireNoProofIsAttacked(validLibrary(first.text + second.text + child + "\n"), everyMethod, tally);
      },
      10);
}

// An attack counts where the parent meets the goal, so that only the obligations keep the child from inheriting it.
TEST(Methods, WhatPassesDownARefinementTheEnumerationCannotAttack) {
  checkProperty(
      {{"inherited", 20}, {"withheld", 10}},
      [](Tally& tally) {
        const Library library = validLibrary(anyProtocol(Style::Refined).text);
        const Protocol& child = library.protocols.back();
        const Protocol& parent = library.protocols[library.protocols.size() - 2];
        std::vector<Task> tasks;
        for (const Goal& goal : library.protocols.front().goals) {
          tasks.push_back(narrations::taskOf(library, child.name + "." + goal.name));
          tasks.push_back(narrations::taskOf(library, parent.name + "." + goal.name));
        }
        const std::vector<Result> results = narrations::resultsOf(library, tasks, everyMethod);
        for (std::size_t i = 0; i < results.size(); i += 2) {
          Tally compared;
          compare(child, child.goals[tasks[i].goal], results[i], 3, 3'000, compared);
          if (results[i].method == Method::Inherited) tally["inherited"] += compared["proofs"];
          if (results[i + 1].verdict == Verdict::Proved) tally["withheld"] += compared["attacks"];
        }
      },
      2);
}

TEST(Methods, ResultsDoNotDependOnTheNumberOfThreads) {
  checkProperty(
      {{"proofs", 30}, {"attacks", 45}},
      [](Tally& tally) {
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
          if (alone[i].verdict == Verdict::Proved) ++tally["proofs"];
          if (alone[i].attack) ++tally["attacks"];
        }
      },
      3);
}

}  // namespace
}  // namespace pedigree::property

#include "prover/formula/knowing.h"

#include <fmt/format.h>

#include <algorithm>

#include "prover/formula/conduct.h"

namespace pedigree::search {
namespace {

class Knower {
 public:
  Knower(const Protocol& protocol, ClauseSearch& search) : protocol_(protocol), search_(search) {}

  KnowledgeProof prove(const Clause& clause) {
    proof_.isComplete = proves(clause);
    return proof_;
  }

 private:
  bool proves(const Clause& clause) {
    const auto isShown = [&](const Formula& conclusion) {
      return isKnowledge(conclusion) && knows(clause, conclusion);
    };
    return std::ranges::any_of(clause.conclusions, isShown) || search_.proves({clause});
  }

  bool knows(const Clause& clause, const Formula& knowledge) {
    const Term& agent = knowledge.parts[0].terms[0];
    const std::string& stage = knowledge.terms[0].label();
    const Formula& known = knowledge.parts[0].parts[0];
    if (followsFromObservations({clause}, agent, stage, known)) return true;
    // The premises may imply more of the agent's strand than they state.
    const auto role =
        static_cast<std::size_t>(std::ranges::find(protocol_.roleNames, agent.label()) - protocol_.roleNames.begin());
    for (const Formula& conduct :
         role < protocol_.roleNames.size() ? conductsOf(protocol_, role, clause, stage) : std::vector<Formula>{}) {
      if (!search_.proves(concluding(clause, conduct))) continue;
      note({fmt::format("By stage {}, {} has done its part as it is drawn.", stage, toString(agent)),
            toString(conduct),
            {"PROT"}});
      if (followsFromObservations(assuming(clause, conduct), agent, stage, known)) return true;
      break;
    }
    if (proof_.obstacle.empty())
      proof_.obstacle = fmt::format("What {0} has observed by stage {1} is not shown to imply what {0} is to know.",
                                    toString(agent), stage);
    return false;
  }

  bool followsFromObservations(const std::vector<Clause>& cases, const Term& agent, const std::string& stage,
                               const Formula& known) {
    const std::size_t before = proof_.steps.size();
    const auto provesAll = [&](const std::vector<Clause>& clauses) {
      return std::ranges::all_of(clauses, [&](const Clause& clause) { return proves(clause); });
    };
    for (const Clause& one : cases) {
      for (const Clause& observed : observedBy(one, agent, stage)) {
        if (!provesAll(concluding(observed, known))) {
          proof_.steps.resize(before);
          return false;
        }
        note({fmt::format("What {0} has observed by stage {1} is enough for this, so it is true in every execution "
                          "that looks the same to {0}.",
                          toString(agent), stage),
              toString(observationsIn(observed, agent)),
              {"KNOWS"}});
      }
    }
    return true;
  }

  static Formula observationsIn(const Clause& observed, const Term& agent) {
    std::vector<Formula> facts = observed.known;
    std::ranges::copy_if(observed.premises, std::back_inserter(facts), [&](const Formula& premise) {
      return premise.kind == Formula::Kind::At && premise.parts[0].terms[0] == agent;
    });
    return conjunction(facts);
  }

  void note(const ProofStep& step) {
    if (std::ranges::count(proof_.steps, step) == 0) proof_.steps.push_back(step);
  }

  const Protocol& protocol_;
  ClauseSearch& search_;
  KnowledgeProof proof_;
};

}  // namespace

KnowledgeProof proveKnowing(const Protocol& protocol, const Clause& clause, ClauseSearch& search) {
  return Knower(protocol, search).prove(clause);
}

}  // namespace pedigree::search

// A conclusion of a clause, with its terms in the model. What an `exists` binds are wildcards.
#pragma once

#include <string>
#include <vector>

#include "prover/formula/stages.h"

namespace pedigree::search {

struct Conclusion {
  enum class Kind : std::uint8_t { All, Any, Atom, Equal, Differ, Dishonest };

  Kind kind = Kind::Any;  // With no parts it is never forced, which is what becomes of all that the search cannot show.
  Relation relation = Relation::Honest;
  std::vector<Ref> terms;
  std::vector<Index> stages;      // indices into `Conclusions::stages`
  std::vector<Conclusion> parts;  // of All, in an order in which each binds the wildcards that the later ones need
};

struct Conclusions {
  Conclusion any;
  std::vector<When> stages;  // those of the clause are known, and those that an `exists` binds are not
  std::vector<std::pair<Ref, Ref>> equations;  // the conclusions that are no more than that
  Ref attacker;                                // a variable for some dishonest agent
};

// The model must have the clause's variables.
Conclusions compileConclusions(Model& model, const Clause& clause, const Stages& stages);

// Why no pattern could force a conclusion of the clause, or a part of one. Empty if the search covers them all.
std::string beyondSearch(const Clause& clause);

}  // namespace pedigree::search

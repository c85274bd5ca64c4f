// The sites in the roles at which an atom about an agent can come true.
#pragma once

#include <array>
#include <vector>

#include "core/logic/relation.h"
#include "prover/search/model.h"

namespace pedigree::search {

struct Site {
  Index role = 0;
  Index step = 0;   // a send or a receive
  Index steps = 0;  // that the run has to take; more than `step + 1` where a later check reads the part
  Index node = none;
  std::vector<Index> keys;  // of the encryptions around the node, outermost first
  bool isOpaque = false;    // the term is anywhere in this node's value
};

class Sites {
 public:
  // The model must have the roles of a narration.
  explicit Sites(const Model& model);

  // For an event. Those of `sees` are the parts that the roles read.
  [[nodiscard]] const std::vector<Site>& of(Relation relation) const {
    return sites_.at(static_cast<std::size_t>(relation));
  }
  // What a send has in an encryption, with only pairs in between.
  [[nodiscard]] const std::vector<Site>& enclosed() const { return enclosed_; }
  // Whether a role may receive a term without reading it: in an opaque part, or under another's public key.
  [[nodiscard]] bool hasHiddenParts() const { return hasHiddenParts_; }

 private:
  void addRole(Index role);
  void addSend(const Site& send, const std::vector<Site>& received, std::vector<Index>& used);
  void walk(Site site, bool throughHashes, std::vector<Site>& parts) const;
  std::vector<Site>& listFor(Relation relation) { return sites_.at(static_cast<std::size_t>(relation)); }

  const Model* model_;
  std::array<std::vector<Site>, static_cast<std::size_t>(Relation::Sees) + 1> sites_;
  std::vector<Site> enclosed_;
  bool hasHiddenParts_ = false;
};

}  // namespace pedigree::search

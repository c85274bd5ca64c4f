#include "core/spdl/language/claims.h"

#include <algorithm>
#include <utility>

#include "core/spdl/language/syntax.h"
#include "core/text/wording.h"

namespace pedigree::spdl {
namespace {

using Complaint = std::optional<std::string>;

// Scyther compares the data of claims as flat lists, however they are bracketed.
void flatten(const Term& term, std::vector<Term>& flat) {
  if (!term.is(Term::Kind::Pair)) {
    flat.push_back(term);
    return;
  }
  flatten(term.left(), flat);
  flatten(term.right(), flat);
}

class ClaimReader {
 public:
  ClaimReader(Protocol& protocol, std::size_t role, const Claim& claim)
      : protocol_(protocol), index_(role), role_(protocol.roles[role]), claim_(claim) {
    for (const Term& argument : claim.arguments) flatten(argument, data_);
  }

  Complaint read() {
    const std::string& kind = claim_.kind;
    if (kind == "Secret" || kind == "SKR") return secrecy();
    if (kind == "Alive" || kind == "Weakagree") return aliveness(kind == "Weakagree");
    if (kind == "Commit" || kind == "Running") return commitment(kind == "Running");
    if (kind == "Niagree") return plain(Synchronisation{}, " agrees with its partners on every message so far");
    if (kind == "Nisynch") return plain(Synchronisation{.ordered = true}, " is synchronised with its partners");
    if (kind == "Reachable") return plain(Reachability{}, " can get this far");
    if (kind == "NotEqual") return inequality();
    if (isAnnotation(claim_)) return std::nullopt;
    return quote(kind) + " is not a kind of claim" +
           suggestion(kind, {"Secret", "SKR", "Alive", "Weakagree", "Niagree", "Nisynch", "Commit", "Running",
                             "Reachable", "Empty", "SID"});
  }

  // What is odd about a claim that has been read all the same.
  [[nodiscard]] const Complaint& slip() const { return slip_; }

 private:
  Complaint secrecy() {
    if (data_.size() != 1) return "a " + claim_.kind + " claim is about one term; make a claim for each secret";
    add(Secrecy{data_.front()}, " keeps " + claim_.spelling + " secret");
    return std::nullopt;
  }

  Complaint aliveness(bool sameAgents) {
    if (data_.size() > 1) return "a claim of " + claim_.kind + " takes nothing more, or the name of one role";
    if (!data_.empty() && !partner()) {
      slip_ = quote(claim_.spelling) + " is no role, so Scyther reports this claim as " +
              (sameAgents ? "failed" : "Ok") + " whatever the protocol does; Pedigree checks it for all partners";
      data_.clear();
    }
    std::vector<std::string> roles = data_.empty() ? role_.cast : std::vector{data_.front().label()};
    // The claiming run vouches for its own agent, unless it is a helper's.
    if (!role_.isHelper) std::erase(roles, role_.name);
    const std::string whom = roles.empty() ? "itself" : listInWords(roles);
    add(Aliveness{roles, sameAgents}, sameAgents ? " weakly agrees with " + whom : " finds " + whom + " alive");
    return std::nullopt;
  }

  Complaint commitment(bool isSignal) {
    const std::optional<std::size_t> other = partner();
    if (!other) {
      return "a " + claim_.kind + " claim names the partner's role and then the data, as in claim(" + role_.name +
             ", " + claim_.kind + ", R, n)";
    }
    if (!isSignal) data_.front() = Term::name(role_.name);
    if (data_.size() > maxTermDepth || isOversized(tuple(data_))) return "this claim has too many terms";
    if (isSignal) {
      role_.steps.push_back({.kind = Step::Kind::Signal, .term = tuple(data_), .place = claim_.place});
    } else {
      const std::string data = data_.size() > 1 ? " on " + claim_.spelling.substr(claim_.spelling.find(' ') + 1) : "";
      add(Commitment{*other, tuple(data_)}, " agrees with " + role_.cast[*other] + data);
    }
    return std::nullopt;
  }

  Complaint inequality() {
    if (data_.size() < 2) return "a NotEqual claim compares two terms";
    const Term both = tuple(claim_.arguments);
    role_.steps.push_back(
        {.kind = Step::Kind::Mismatch, .term = both.right(), .pattern = both.left(), .place = claim_.place});
    return std::nullopt;
  }

  Complaint plain(Property property, const std::string& words) {
    if (!data_.empty()) return "a " + claim_.kind + " claim takes no terms";
    add(std::move(property), words);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::size_t> partner() const {
    if (data_.empty() || !data_.front().is(Term::Kind::Name)) return std::nullopt;
    const auto found = std::ranges::find(role_.cast, data_.front().label());
    if (found == role_.cast.end()) return std::nullopt;
    return static_cast<std::size_t>(found - role_.cast.begin());
  }

  void add(Property property, const std::string& words) {
    protocol_.goals.push_back(
        {claim_.label, role_.name + words, index_, role_.steps.size(), std::move(property), claim_.place});
  }

  Protocol& protocol_;
  std::size_t index_;
  Role& role_;
  const Claim& claim_;
  std::vector<Term> data_;
  Complaint slip_;
};

}  // namespace

std::optional<Diagnostic> addClaim(Protocol& protocol, std::size_t role, const Claim& claim) {
  ClaimReader reader(protocol, role, claim);
  if (const Complaint error = reader.read()) return errorAt(claim.place, *error);
  if (reader.slip()) return warningAt(claim.place, *reader.slip());
  return std::nullopt;
}

bool isAnnotation(const Claim& claim) {
  return claim.kind == "Empty" || claim.kind == "SID";
}

}  // namespace pedigree::spdl

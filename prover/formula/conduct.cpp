#include "prover/formula/conduct.h"

#include <algorithm>

namespace pedigree {
namespace {

Sort sortOf(const Symbol& symbol) {
  if (symbol.kind == Symbol::Kind::Agent) return Sort::Agent;
  if (isTime(symbol)) return Sort::Term;
  return symbol.types.front() == keyType ? Sort::Key : Sort::Nonce;
}

class Teller {
 public:
  Teller(const Protocol& protocol, std::size_t role, const Clause& clause)
      : role_(protocol.roles[role]), clause_(clause) {
    for (const Variable& variable : clause.variables) taken_.insert(variable.name);
    for (const Role& other : protocol.roles) {
      for (const Symbol& symbol : other.symbols) {
        if (!isOpaque(symbol)) taken_.insert(symbol.name);
      }
    }
    for (const Constant& constant : protocol.signature.constants) taken_.insert(constant.name);
    for (const Symbol& symbol : role_.symbols) {
      if (isOpaque(symbol)) {
        names_.emplace(symbol.name, declare("t", Sort::Term));
      } else if (symbol.standsFor) {
        names_.emplace(symbol.name, *symbol.standsFor);
      } else {
        variables_.push_back({symbol.name, sortOf(symbol)});
      }
    }
  }

  std::vector<Formula> tell(const std::string& by) {
    std::vector<Formula> conducts;
    std::optional<Term> last;
    for (const Step& step : role_.steps) {
      if (!isCommunication(step)) continue;
      const Term stage = declare("i" + step.label, Sort::Stage);
      if (last) facts_.push_back(atom(Relation::Before, {*last, stage}));
      add(step, stage);
      last = stage;
      std::vector<Formula> facts = facts_;
      if (!by.empty()) facts.push_back(atom(Relation::NotAfter, {stage, Term::name(by)}));
      conducts.insert(conducts.begin(), closed(conjunction(facts)));
    }
    return conducts;
  }

 private:
  Term declare(const std::string& wanted, Sort sort) {
    variables_.push_back({*taken_.insert(unusedName(wanted, taken_)).first, sort});
    return Term::name(variables_.back().name);
  }

  void add(const Step& step, const Term& stage) {
    const Term agent = Term::name(role_.name);
    const bool isSend = step.kind == Step::Kind::Send;
    facts_.push_back(
        at(atom(isSend ? Relation::Sends : Relation::Receives, {agent, substitute(step.term, names_)}), stage));
    for (const Symbol& symbol : role_.symbols) {
      const Term value = Term::name(symbol.name);
      if (isSend && symbol.kind == Symbol::Kind::Fresh && contains(step.term, value) &&
          made_.insert(symbol.name).second)
        facts_.push_back(at(atom(Relation::SaysNew, {agent, value}), stage));
    }
  }

  [[nodiscard]] Formula closed(const Formula& body) const {
    const std::set<std::string> named = freeNames(body);
    std::vector<Variable> bound;
    std::ranges::copy_if(variables_, std::back_inserter(bound), [&](const Variable& variable) {
      return named.contains(variable.name) && std::ranges::count(clause_.variables, variable) == 0;
    });
    std::ranges::stable_sort(bound, {}, &Variable::sort);
    return exists(bound, body);
  }

  const Role& role_;
  const Clause& clause_;
  std::vector<Variable> variables_;
  std::set<std::string> taken_;
  Substitution names_;
  std::set<std::string> made_;
  std::vector<Formula> facts_;
};

}  // namespace

std::vector<Formula> conductsOf(const Protocol& protocol, std::size_t role, const Clause& clause,
                                const std::string& by) {
  return Teller(protocol, role, clause).tell(by);
}

}  // namespace pedigree

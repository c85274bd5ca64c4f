#include "core/theory/sorts.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/logic/relation.h"
#include "core/text/wording.h"
#include "core/theory/theory.h"

namespace pedigree {
namespace {

std::string withArticle(Sort sort) {
  return (sort == Sort::Agent || sort == Sort::Action ? "an " : "a ") + toString(sort);
}

class SortChecker {
 public:
  SortChecker(const std::vector<Declaration>& declarations, std::vector<Variable> constants, const Margin& margin,
              Diagnostics& diagnostics)
      : declarations_(declarations), scope_(std::move(constants)), margin_(margin), diagnostics_(diagnostics) {}

  void check(const Formula& formula) {
    scope_.insert(scope_.end(), formula.variables.begin(), formula.variables.end());
    if (formula.kind == Formula::Kind::Atom) checkAtom(formula);
    if (formula.kind == Formula::Kind::At) expect(formula.terms.front(), Sort::Stage, "'at'");
    if (formula.kind == Formula::Kind::Knows) expectAgents(formula.terms.front(), "'knows'");
    if (formula.kind == Formula::Kind::Equal) checkEquation(formula.terms.front(), formula.terms.back());
    checkVariables(formula);
    for (const std::vector<Term>& pattern : formula.patterns) checkPattern(pattern, formula.variables);
    for (const Formula& part : formula.parts) check(part);
    scope_.resize(scope_.size() - formula.variables.size());
  }

 private:
  void fail(const std::string& word, const std::string& message) {
    if (reported_.insert(message).second) diagnostics_.push_back(errorAt(margin_.placeOf(word), message));
  }

  void checkVariables(const Formula& formula) {
    std::set<std::string> names;
    for (const Variable& variable : formula.variables) {
      if (!names.insert(variable.name).second) fail(variable.name, "'" + variable.name + "' is bound twice");
    }
  }

  void checkPattern(const std::vector<Term>& pattern, const std::vector<Variable>& variables) {
    for (const Term& term : pattern) {
      const Declaration* head =
          term.is(Term::Kind::Application) ? findDeclaration(declarations_, term.label()) : nullptr;
      if (head != nullptr && !head->result) {
        checkArguments(*head, items(term.left(), head->arguments.size()));
      } else if (sortOf(term) && term.parts().empty()) {
        fail(term.label(), "a pattern applies a function or a predicate, and " + toString(term) + " does not");
      }
    }
    const std::set<std::string> names = namesIn(tuple(pattern));
    for (const Variable& variable : variables) {
      if (!names.contains(variable.name)) fail(variable.name, "each pattern must mention '" + variable.name + "'");
    }
  }

  const Declaration* declared(const std::string& name, bool asFunction) {
    const Declaration* found = findDeclaration(declarations_, name);
    const std::string kind = asFunction ? "function" : "predicate";
    if (found != nullptr && found->result.has_value() == asFunction) return found;
    std::vector<std::string> names;
    for (const Declaration& other : declarations_) {
      if (other.result.has_value() == asFunction) names.push_back(other.name);
    }
    fail(name, found != nullptr ? "'" + name + "' is no " + kind
                                : "there is no " + kind + " '" + name + "'" + suggestion(name, names));
    return nullptr;
  }

  void checkAtom(const Formula& atom) {
    if (const std::optional<Relation> relation = relationOf(atom); relation && isInfix(*relation)) {
      checkRelation(*relation, atom.terms.front(), atom.terms.back());
    } else if (const Declaration* predicate = declared(atom.predicate, false)) {
      checkArguments(*predicate, atom.terms);
    }
  }

  void checkRelation(Relation relation, const Term& subject, const Term& object) {
    const std::string asker = "'" + toString(relation) + "'";
    if (relation == Relation::Before || relation == Relation::NotAfter) {
      expect(subject, Sort::Stage, asker);
      expect(object, Sort::Stage, asker);
      return;
    }
    const bool isSecret = relation == Relation::Secret;
    expectAgents(isSecret ? object : subject, asker);
    if (relation == Relation::Among) expectAgents(object, asker);
    if (!isSecret && subject.is(Term::Kind::Pair)) fail("", asker + " is said of one agent");
    expect(isSecret ? subject : object, Sort::Term, asker);
  }

  void expectAgents(const Term& list, const std::string& asker) {
    for (const Term& agent : items(list)) {
      const std::optional<Sort> sort = sortOf(agent);
      if (sort && sort != Sort::Agent) failOnSort(agent, *sort, Sort::Agent, asker);
    }
  }

  void checkArguments(const Declaration& head, const std::vector<Term>& arguments) {
    if (arguments.size() != head.arguments.size()) {
      fail(head.name, "'" + head.name + "' takes " + counted(head.arguments.size(), "argument") + ", not " +
                          std::to_string(arguments.size()));
      return;
    }
    for (std::size_t i = 0; i < arguments.size(); ++i) expect(arguments[i], head.arguments[i], "'" + head.name + "'");
  }

  void checkEquation(const Term& one, const Term& other) {
    const std::optional<Sort> sort = sortOf(one);
    if (sort) expect(other, *sort >= Sort::Action ? *sort : Sort::Term, "the comparison with " + toString(one));
  }

  void expect(const Term& term, Sort wanted, const std::string& asker) {
    const std::optional<Sort> sort = sortOf(term);
    if (!sort || sort == wanted) return;
    const bool areTerms = *sort < Sort::Action && wanted < Sort::Action;
    if (!areTerms || (sort != Sort::Term && wanted != Sort::Term)) failOnSort(term, *sort, wanted, asker);
  }

  void failOnSort(const Term& term, Sort sort, Sort wanted, const std::string& asker) {
    fail(term.label(),
         asker + " needs " + withArticle(wanted) + ", but " + toString(term) + " is " + withArticle(sort));
  }

  std::optional<Sort> sortOfName(const std::string& name) {
    std::vector<std::string> names;
    for (auto variable = scope_.rbegin(); variable != scope_.rend(); ++variable) {
      if (variable->name == name) return variable->sort;
      names.push_back(variable->name);
    }
    fail(name, "no quantifier binds '" + name + "'" + suggestion(name, names));
    return std::nullopt;
  }

  std::optional<Sort> sortOf(const Term& term) {
    if (term.is(Term::Kind::Name)) return sortOfName(term.label());
    if (term.is(Term::Kind::Application)) {
      const Declaration* function = declared(term.label(), true);
      if (function == nullptr) return std::nullopt;
      checkArguments(*function, items(term.left(), function->arguments.size()));
      return function->result;
    }
    const bool isKey = isLongTermKey(term) || term.is(Term::Kind::PublicKey);
    for (const Term& part : term.parts()) expect(part, isKey ? Sort::Agent : Sort::Term, toString(term));
    return Sort::Term;
  }

  const std::vector<Declaration>& declarations_;
  std::vector<Variable> scope_;
  const Margin& margin_;
  Diagnostics& diagnostics_;
  std::set<std::string> reported_;
};

}  // namespace

void checkSorts(const Formula& formula, const std::vector<Declaration>& declarations,
                const std::vector<Variable>& constants, const Margin& margin, Diagnostics& diagnostics) {
  SortChecker(declarations, constants, margin, diagnostics).check(formula);
}

}  // namespace pedigree

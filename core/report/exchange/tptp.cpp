// FOF has no sorts. Terms range over the whole domain, and actions over the part that `is_action` marks. Nothing more
// follows than with two sorts: the theory makes terms infinite, so in any model the actions can be placed among them.
#include "core/report/exchange/tptp.h"

#include "core/text/wording.h"

namespace pedigree {
namespace {

constexpr std::size_t lineWidth = 100;

std::string applied(const std::string& symbol, const std::vector<Term>& arguments) {
  std::vector<std::string> texts;
  texts.reserve(arguments.size());
  for (const Term& argument : arguments) texts.push_back(applied(argument.label(), argument.parts()));
  return texts.empty() ? symbol : symbol + "(" + join(texts, ", ") + ")";
}

std::string term(const Term& value) {
  return applied(value.label(), value.parts());
}

std::string formula(const Formula& value, std::size_t indent);

std::string joined(const std::string& connective, const std::vector<Formula>& parts, std::size_t indent) {
  std::vector<std::string> texts;
  texts.reserve(parts.size());
  for (const Formula& part : parts) texts.push_back(formula(part, indent + 2));
  const std::string flat = join(texts, " " + connective + " ");
  if (indent + flat.size() <= lineWidth) return "(" + flat + ")";
  return "(" + join(texts, "\n" + std::string(indent, ' ') + connective + " ") + ")";
}

std::string quantified(const Formula& value, std::size_t indent) {
  const bool isUniversal = value.kind == Formula::Kind::Forall;
  std::vector<std::string> names;
  std::vector<Formula> guards;
  for (const Variable& variable : value.variables) {
    names.push_back(variable.name);
    if (variable.sort == Sort::Action) guards.push_back(atom("is_action", {Term::name(variable.name)}));
  }
  Formula body = value.parts.front();
  if (!guards.empty())
    body = isUniversal ? implication(conjunction(guards), body) : conjunction({conjunction(guards), body});
  return std::string(isUniversal ? "(! [" : "(? [") + join(names, ", ") + "] : " + formula(body, indent) + ")";
}

std::string formula(const Formula& value, std::size_t indent) {
  switch (value.kind) {
    case Formula::Kind::Atom:
      return applied(value.predicate, value.terms);
    case Formula::Kind::Equal:
      return "(" + term(value.terms.front()) + " = " + term(value.terms.back()) + ")";
    case Formula::Kind::Not:
      return "~ " + formula(value.parts.front(), indent);
    case Formula::Kind::And:
      return value.parts.empty() ? "$true" : joined("&", value.parts, indent);
    case Formula::Kind::Or:
      return value.parts.empty() ? "$false" : joined("|", value.parts, indent);
    case Formula::Kind::Implies:
      return joined("=>", value.parts, indent);
    case Formula::Kind::Iff:
      return joined("<=>", value.parts, indent);
    case Formula::Kind::Forall:
    case Formula::Kind::Exists:
      return quantified(value, indent);
    default:  // No first-order problem has stages.
      return {};
  }
}

std::string annotated(const std::string& name, const std::string& role, const Formula& value) {
  return "fof(" + name + ", " + role + ",\n  " + formula(value, 4) + ").\n";
}

Formula givesAction(const Declaration& symbol) {
  std::vector<Variable> variables;
  std::vector<Term> arguments;
  while (arguments.size() < symbol.arguments.size()) {
    variables.push_back({"X" + std::to_string(arguments.size() + 1)});
    arguments.push_back(Term::name(variables.back().name));
  }
  return forall(variables, atom("is_action", {Term(Term::Kind::Application, symbol.name, arguments)}));
}

}  // namespace

std::vector<std::string> eproverOptions() {
  const std::string queues =
      "4*Clauseweight(PreferGround,1,1,1),1*FIFOWeight(PreferGround),2*Clauseweight(PreferNonUnits,1,20,1),"
      "1*Clauseweight(ConstPrio,0,1,1),1*FIFOWeight(PreferGoals),1*FIFOWeight(PreferNonUnits)";
  return {"-tKBO6",
          "-winvfreqrank",
          "-c1",
          "-Ginvfreqconstmin",
          "-WSelectLargestNegLit",
          "--prefer-initial-clauses",
          "--destructive-er",
          "--destructive-er-aggressive",
          "--forward-context-sr",
          "-H(" + queues + ")"};
}

std::string writeTptp(const LabelledProblem& problem) {
  std::string text = "% " + problem.title + "\n% Try: eprover --silent '" + join(eproverOptions(), "' '") + "' FILE\n" +
                     "\n% These are actions.\n";
  for (const Declaration& symbol : problem.symbols) {
    if (symbol.result == Sort::Action) text += annotated("action_" + symbol.name, "axiom", givesAction(symbol));
  }
  for (const LabelledProblem::Premise& premise : problem.premises) {
    text += "\n% " + premise.comment + "\n";
    text += annotated(premise.label, premise.isOpen ? "hypothesis" : "axiom", premise.formula);
  }
  return text + "\n" + annotated("claim", "conjecture", problem.claim);
}

}  // namespace pedigree

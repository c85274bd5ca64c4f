#include "core/derivation/step.h"

#include <algorithm>

#include "core/derivation/built_in_rules.h"
#include "core/derivation/realisation.h"
#include "core/derivation/refinement.h"
#include "core/derivation/user_rule.h"
#include "core/protocol/level.h"
#include "core/refinement/advice.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

const std::map<std::string, Primitive>& realisingRules() {
  static const std::map<std::string, Primitive> rules{{"bySignature", Primitive::Signature},
                                                      {"byKeyedHash", Primitive::KeyedHash},
                                                      {"byPublicKey", Primitive::PublicKey},
                                                      {"bySharedKey", Primitive::SharedKey}};
  return rules;
}

bool isForwarding(const std::string& name) {
  return name == "forwardBeside" || name == "forwardInside";
}

bool isRefining(const std::string& name) {
  return name == "refine" || name == "guard" || isForwarding(name) || realisingRules().contains(name);
}

void checkShape(const Derivation& derivation, const Rule* rule) {
  const std::string& name = derivation.rule;
  if (name.empty()) return;
  const bool composes = name == "sequence" || name == "parallel";
  const std::size_t wanted = rule != nullptr ? rule->patterns.size() : composes ? 2 : 1;
  const std::size_t given = derivation.parents.size();
  if (given < wanted || (given > wanted && !composes && (rule != nullptr || name != "refine"))) {
    throw DerivationError{name + " takes " + counted(wanted, "protocol") + ", not " + std::to_string(given), name};
  }
  if (name == "bind" && derivation.arguments.empty()) throw DerivationError{"say what to bind, as in bind(P; y)", name};
  const auto builtIn = std::ranges::find(builtInRules(), name, &RuleSummary::name);
  if (rule == nullptr && builtIn->arguments.empty() && !derivation.arguments.empty()) {
    throw DerivationError{name + " takes nothing after its protocols", name};
  }
}

// What a prover's choices and results say of the parent need not hold of the child, so they stay behind.
bool isPassedOn(const Statement& statement, bool toInstance) {
  if (is<Without>(statement) || is<Trigger>(statement)) return false;
  const auto* assertion = std::get_if<Assertion>(&statement.content);
  return assertion == nullptr || toInstance ||
         (assertion->kind != Assertion::Kind::Lemma && assertion->kind != Assertion::Kind::Conjecture);
}

Drawing translated(const Protocol& parent, const Interpretation& interpretation, bool toInstance) {
  Drawing result;
  for (const Statement& statement : parent.statements) {
    if (isPassedOn(statement, toInstance)) result.push_back(translate(statement, interpretation));
  }
  return result;
}

Drawing guarded(Drawing parent, const std::vector<std::string>& roles) {
  if (levelOf(parent) > Level::Guards) throw DerivationError{"guard takes requirements or a guard protocol", "guard"};
  std::erase_if(parent, is<Requirements>);
  return withGuards(roles, unfolded(parent));
}

Drawing applied(const Definition& definition, const Derivation& derivation, const std::vector<Drawing>& parents,
                const Rule* rule, UsedNames& used) {
  if (rule != nullptr) return applyRule(*rule, parents, derivation.arguments, used);
  if (const auto realising = realisingRules().find(derivation.rule); realising != realisingRules().end())
    return realise(parents.front(), realising->second, derivation.arguments);
  if (isForwarding(derivation.rule))
    return forward(parents.front(), derivation.rule == "forwardInside" ? Ticket::Inside : Ticket::Beside,
                   derivation.arguments);
  if (derivation.rule == "guard") return guarded(parents.front(), definition.roles);
  if (derivation.rule == "parallel") return composeInParallel(parents);
  if (derivation.rule == "glue") return glue(parents.front());
  Drawing result = composeInSequence(parents);
  for (const Term& value : derivation.arguments) result = bindValue(result, value);
  return result;
}

bool isPartOfSpec(const Statement& statement) {
  const auto* assertion = std::get_if<Assertion>(&statement.content);
  return assertion != nullptr && assertion->kind != Assertion::Kind::Goal;
}

bool isAxiom(const Statement& statement) {
  const auto* assertion = std::get_if<Assertion>(&statement.content);
  return assertion != nullptr && assertion->kind == Assertion::Kind::Axiom;
}

// Once nothing is abstract, an instance has to prove its parent's axioms. They go before the formulas that rest on
// them.
void turnAxiomsIntoObligations(Drawing& drawing) {
  std::ranges::stable_partition(drawing, isAxiom);
  for (Statement& statement : drawing) {
    if (isAxiom(statement)) std::get<Assertion>(statement.content).kind = Assertion::Kind::Lemma;
  }
}

void keepAbstract(const Protocol& parent, const Interpretation& interpretation, std::vector<std::string>& functions) {
  for (const std::string& name : parent.functions) {
    if (!interpretation.functions.contains(name) && std::ranges::count(functions, name) == 0) functions.push_back(name);
  }
}

}  // namespace

void takeStep(const Definition& definition, const Derivation& derivation, const std::vector<const Protocol*>& parents,
              const Rule* rule, Protocol& child) {
  checkShape(derivation, rule);
  child.lineage.drawsOwnRun = rule == nullptr && derivation.rule == "refine";
  UsedNames used{.values = {definition.roles.begin(), definition.roles.end()}};
  std::vector<Drawing> drawings;
  for (std::size_t i = 0; i < parents.size(); ++i) {
    Reference reference = derivation.parents[i];
    if (derivation.rule == "reverse") {
      if (reference.roles.empty()) reference.roles = parents[i]->roleNames;
      if (reference.roles.size() < 2) throw DerivationError{"reverse needs two roles to swap", "reverse"};
      std::swap(reference.roles[0], reference.roles[1]);
    }
    // The parents of a refinement describe the same values.
    if (child.lineage.drawsOwnRun) used.values = {definition.roles.begin(), definition.roles.end()};
    child.lineage.parents[i] = interpret(reference, *parents[i], definition, used);
    keepAbstract(*parents[i], child.lineage.parents[i], child.functions);
    drawings.push_back(translated(*parents[i], child.lineage.parents[i], isInstance(child)));
    for (Statement& statement : drawings.back()) statement.margin = {.place = definition.margin.place};
    if (rule == nullptr && isRefining(derivation.rule)) noteRefinement(child.lineage, i, *parents[i]);
  }
  if (child.lineage.drawsOwnRun) {
    if (definition.statements.empty())
      throw DerivationError{"a refinement draws its own run; write its values and messages between '{' and '}'",
                            "refine"};
    child.statements = refinedDrawing(definition.statements, drawings);
    return;
  }
  Drawing drawing = applied(definition, derivation, drawings, rule, used);
  if (isInstance(child) && child.functions.empty()) turnAxiomsIntoObligations(drawing);
  for (Statement& statement : drawing) statement.margin = {.place = definition.margin.place};
  for (const Statement& own : definition.statements) {
    if (!isPartOfRun(own)) drawing.push_back(own);
  }
  child.statements = tidied(drawing);
  std::ranges::stable_partition(child.statements, [](const Statement& statement) { return !isPartOfSpec(statement); });
}

const std::vector<RuleSummary>& builtInRules() {
  constexpr const char* someMessages = "optional numbers of the messages";
  constexpr const char* oneMessage = "the number of the message";
  static const std::vector<RuleSummary> rules{
      {"reverse", 1, "", "Swaps the first two roles."},
      {"sequence", 2, "", "Runs one protocol after the other."},
      {"parallel", 2, "", "Interleaves the protocols, message by message."},
      {"glue", 1, "", "Joins neighbouring messages that go the same way."},
      {"bind", 1, "the value to bind", "Puts a value into the keyed terms of the message that first carries it."},
      {"refine", 1, "", "Starts a more concrete protocol, whose run you draw, and checks that it refines this one."},
      {"guard", 1, "", "Adds the guards that the goals need."},
      {"bySignature", 1, someMessages, "Realises channels by signatures."},
      {"byKeyedHash", 1, someMessages, "Realises channels by keyed hashes."},
      {"byPublicKey", 1, someMessages, "Realises channels by public-key encryption."},
      {"bySharedKey", 1, someMessages, "Realises channels by shared-key encryption."},
      {"forwardBeside", 1, oneMessage, "Sends a message as a ticket beside another, for a third role to pass on."},
      {"forwardInside", 1, oneMessage, "Sends a message as a ticket inside another, for a third role to pass on."}};
  return rules;
}

bool isReservedRule(const std::string& name) {
  return name == "instance" || (std::ranges::count(builtInRules(), name, &RuleSummary::name) > 0 && !isRefining(name));
}

bool isInstance(const Protocol& protocol) {
  return protocol.lineage.rule == "instance" || protocol.lineage.rule == "reverse";
}

}  // namespace pedigree

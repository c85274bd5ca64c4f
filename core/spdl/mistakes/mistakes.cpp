#include "core/spdl/mistakes/mistakes.h"

#include <algorithm>
#include <cctype>

#include "core/spdl/language/syntax.h"
#include "core/spdl/mistakes/holdings.h"
#include "core/spdl/mistakes/intended_run.h"
#include "core/spdl/mistakes/supply.h"

namespace pedigree::spdl {
namespace {

// A helper stands for an equation or for a power of the attacker, so it may do what no honest agent can. Older files
// do not mark theirs with '@', but there too they claim nothing and pair no labels.
bool isHelper(const Protocol& protocol) {
  if (protocol.name.starts_with('@')) return true;
  return protocol.goals.empty() && std::ranges::all_of(protocol.roles, [](const Role& role) {
           return std::ranges::all_of(role.steps,
                                      [](const Step& step) { return !isCommunication(step) || isUnpaired(step); });
         });
}

bool speaksOfPartners(const Goal& goal, const Role& role) {
  if (const auto* aliveness = std::get_if<Aliveness>(&goal.property)) return !aliveness->roles.empty();
  if (const auto* commitment = std::get_if<Commitment>(&goal.property)) return commitment->partner != goal.role;
  return std::holds_alternative<Synchronisation>(goal.property) && role.cast.size() > 1;
}

void warnOfEarlyAgreement(const Goal& goal, const Role& role, Diagnostics& diagnostics) {
  const auto end = role.steps.begin() + static_cast<std::ptrdiff_t>(goal.steps);
  const auto* synchronisation = std::get_if<Synchronisation>(&goal.property);
  if (!speaksOfPartners(goal, role)) return;
  if (std::ranges::count(role.steps.begin(), end, Step::Kind::Receive, &Step::kind) == 0) {
    const char* effect = synchronisation != nullptr ? "holds without saying anything" : "cannot hold";
    diagnostics.push_back(
        warningAt(goal.place,
                  role.name + " makes this claim about its partners before it has received anything, so it " + effect));
  } else if (synchronisation != nullptr && std::ranges::all_of(synchronisation->links, [](const auto& link) {
               return link.sender == link.receiver && link.sendStep == link.receiveStep;
             })) {
    diagnostics.push_back(warningAt(goal.place, "every message before this claim has a '!' label, which the claim " +
                                                    std::string("passes over, so it compares no message at all")));
  }
}

bool isNamedXor(std::string name) {
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return name.starts_with("xor") || name.ends_with("xor") || name == "oplus";
}

bool applies(const Term& term, const std::string& function) {
  if (term.is(Term::Kind::Application) && term.label() == function) return true;
  if (term.is(Term::Kind::Encryption) && term.right() == Term::name(function)) return true;
  return std::ranges::any_of(term.parts(), [&](const Term& part) { return applies(part, function); });
}

bool applies(const Protocol& protocol, const std::string& function) {
  return std::ranges::any_of(protocol.roles, [&](const Role& role) {
    return std::ranges::any_of(
        role.steps, [&](const Step& step) { return applies(step.term, function) || applies(step.pattern, function); });
  });
}

// A helper that rewrites the function shows that the author has thought of its algebra.
void warnOfPlainXor(const Model& model, Diagnostics& diagnostics) {
  for (const auto& [name, place] : model.declaredAt) {
    if (!isNamedXor(name)) continue;
    bool isUsed = false;
    bool hasAlgebra = false;
    for (const Protocol& protocol : model.protocols)
      (isHelper(protocol) ? hasAlgebra : isUsed) |= applies(protocol, name);
    if (!isUsed || hasAlgebra) continue;
    diagnostics.push_back(warningAt(place, quote(name) + " is a plain function here: nothing cancels or commutes as " +
                                               "with exclusive or, so attacks that rest on that are not found"));
  }
}

// With inversekeys(f, g), the constants are each other's inverse, but f(A) is a symmetric key that all can make.
void warnOfUnpairedKeyFunctions(const Model& model, Diagnostics& diagnostics) {
  const Signature& signature = model.signature;
  for (const auto& [one, other] : signature.inverseKeys) {
    const Term key = Term::encryption(Term(), Term::name(one));
    if (!model.functions.contains(one) || !model.functions.contains(other) || inverseKey(signature, key) != key)
      continue;
    if (findConstant(signature, one)->isSecret == findConstant(signature, other)->isSecret) continue;
    diagnostics.push_back(warningAt(model.declaredAt.at(model.declaredAt.contains(one) ? one : other),
                                    one + "(X) and " + other +
                                        "(X) are each a symmetric key here; to make them a key " +
                                        "pair, write inversekeyfunctions(" + one + ", " + other + ")"));
  }
}

}  // namespace

void warnOfMistakes(const Model& model, Diagnostics& diagnostics) {
  const bool hasHelpers = std::ranges::any_of(model.protocols, isHelper);
  const Supply supply(model);
  for (const Protocol& protocol : model.protocols) {
    if (isHelper(protocol)) continue;
    const std::size_t before = diagnostics.size();
    for (const Role& role : protocol.roles) supply.warnIfStarved(role, diagnostics);
    if (diagnostics.size() == before) warnIfStuck(protocol, hasHelpers, diagnostics);
    for (const Role& role : protocol.roles) warnOfWhatIsNotHeld(role, model, diagnostics);
    for (const Goal& goal : protocol.goals) warnOfEarlyAgreement(goal, protocol.roles[goal.role], diagnostics);
  }
  warnOfPlainXor(model, diagnostics);
  warnOfUnpairedKeyFunctions(model, diagnostics);
}

}  // namespace pedigree::spdl

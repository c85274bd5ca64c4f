#include "core/spdl/language/functions.h"

#include <algorithm>
#include <utility>

#include "core/spdl/language/function_usage.h"
#include "core/spdl/language/syntax.h"

namespace pedigree::spdl {
namespace {

using Pairs = std::vector<std::pair<std::string, std::string>>;

const std::string* counterpart(const Pairs& pairs, const std::string& name) {
  for (const auto& [one, other] : pairs) {
    if (one == name) return &other;
    if (other == name) return &one;
  }
  return nullptr;
}

bool staysSecret(const Signature& signature, const std::string& name) {
  return findConstant(signature, name)->isSecret && std::ranges::count(signature.compromised, Term::name(name)) == 0;
}

// A function is a hash if all can apply it and its inverse is never of use to anyone. Older files declare one so.
bool isHash(const std::string& function, const Model& model, const FunctionUsage& usage) {
  const Signature& signature = model.signature;
  if (findConstant(signature, function)->isSecret) return false;
  if (counterpart(signature.inverseKeyFunctions, function) != nullptr) return false;
  const std::string* inverse = counterpart(signature.inverseKeys, function);
  if (inverse == nullptr) return model.hashFunctions.contains(function);
  return findConstant(signature, *inverse)->isSecret && !usage.values.contains(*inverse) &&
         !usage.applied.contains(*inverse);
}

void settleHashes(Model& model, const FunctionUsage& usage) {
  std::set<std::string> hashes;
  for (const std::string& function : model.functions) {
    if (isHash(function, model, usage)) hashes.insert(function);
  }
  // For those that stay encryptions. No name in a file holds an underscore.
  for (const std::string& function : model.hashFunctions) {
    if (counterpart(model.signature.inverseKeys, function) != nullptr) continue;
    model.signature.constants.push_back({.name = function + "_inverse", .isSecret = true});
    model.signature.inverseKeys.emplace_back(function, function + "_inverse");
  }
  model.hashFunctions = std::move(hashes);
}

class Interpreter {
 public:
  Interpreter(Model& model, const FunctionUsage& usage, Diagnostics& diagnostics)
      : model_(model),
        usage_(usage),
        diagnostics_(diagnostics),
        // If the attacker holds the function itself, it holds every key, as plain encryption has it.
        hasKeyPairs_(usage.hasAgentKeys && staysSecret(model.signature, privateKeyFunction)),
        hasSharedKeys_(usage.hasPairKeys && staysSecret(model.signature, sharedKeyFunction)) {}

  void run() {
    if (hasKeyPairs_) refuseIfSent(privateKeyFunction);
    if (hasSharedKeys_) refuseIfSent(sharedKeyFunction);
    if (hasSharedKeys_ && counterpart(model_.signature.inverseKeyFunctions, sharedKeyFunction) != nullptr) {
      refuse(usage_.applied.at(sharedKeyFunction),
             "k makes agents' shared keys, and is also given an inverse function");
    }
    for (Protocol& protocol : model_.protocols) {
      for (Role& role : protocol.roles) rewrite(role);
      for (Goal& goal : protocol.goals) rewrite(goal, protocol.roles[goal.role]);
    }
    const Role nobody;
    std::erase_if(model_.signature.compromised, [&](const Term& term) { return isHeldAnyway(term, nobody); });
    for (Term& term : model_.signature.compromised) term = rewritten(term, nobody, {});
    dropUnmentioned();
    if (usage_.mayMakeAgentKeys && (hasKeyPairs_ || hasSharedKeys_)) {
      model_.signature.caveats.push_back({"a variable that can stand for pk, sk or k"});
    }
    if (usage_.hasKeysOfValues)
      model_.signature.caveats.push_back({"keys of values that are not declared agents", true});
  }

 private:
  // Scyther has to be told that the attacker holds the keys of an untrusted agent.
  [[nodiscard]] bool isHeldAnyway(const Term& term, const Role& nobody) const {
    const std::string& function = functionOf(term, nobody);
    const bool isPrivate = hasKeyPairs_ && function == privateKeyFunction;
    if (!isPrivate && !(hasSharedKeys_ && function == sharedKeyFunction)) return false;
    const std::vector<Term> owners = items(term.left());
    const auto isAgent = [&](const Term& one) { return agenthood(one, nobody, model_.signature) == Agenthood::Always; };
    const auto isDishonest = [&](const Term& one) { return findConstant(model_.signature, one.label())->isDishonest; };
    return owners.size() == (isPrivate ? 1U : 2U) && std::ranges::all_of(owners, isAgent) &&
           std::ranges::any_of(owners, isDishonest);
  }

  void rewrite(Role& role) {
    for (Step& step : role.steps) {
      for (Term* term : {&step.term, &step.pattern, &step.from, &step.to}) *term = rewritten(*term, role, step.place);
      const bool isPassedOn = step.kind == Step::Kind::Send || step.kind == Step::Kind::Match;
      if (isPassedOn && usage_.hasDoubtfulKeys) refuseOpenableKeys(step.term, role, step.place);
    }
  }

  void rewrite(Goal& goal, const Role& role) {
    if (auto* secrecy = std::get_if<Secrecy>(&goal.property)) {
      secrecy->value = rewritten(secrecy->value, role, goal.place);
    } else if (auto* commitment = std::get_if<Commitment>(&goal.property)) {
      commitment->signal = rewritten(commitment->signal, role, goal.place);
    }
  }

  Term rewritten(const Term& term, const Role& role, Place place) {
    if (term.is(Term::Kind::Name) && findSymbol(role, term.label()) == nullptr) mentioned_.insert(term.label());
    if (term.parts().empty()) return term;
    Term left = rewritten(term.left(), role, place);
    const std::string& function = functionOf(term, role);
    if (makesKeyPair(function, left, role)) {
      return function == publicKeyFunction ? Term::publicKey(std::move(left)) : Term::privateKey(std::move(left));
    }
    if (hasSharedKeys_ && function == sharedKeyFunction) {
      if (left.is(Term::Kind::Pair)) return Term::directedKey(left.left(), left.right());
      const Symbol* symbol = left.is(Term::Kind::Name) ? findSymbol(role, left.label()) : nullptr;
      if (symbol != nullptr && isOpaque(*symbol)) refuse(place, "k is applied to the single untyped " + symbol->name);
    }
    // A variable key can take a hash function for its value, and then match what that function made.
    if (!usage_.hasVariableKeys && model_.hashFunctions.contains(function)) {
      return Term::application(function, std::move(left));
    }
    return {term.kind(), "", {std::move(left), rewritten(term.right(), role, place)}};
  }

  // Where a variable may or may not be an agent, all keys need the same form, or equal ones would not match.
  [[nodiscard]] bool makesKeyPair(const std::string& function, const Term& owner, const Role& role) const {
    if (!hasKeyPairs_ || (function != publicKeyFunction && function != privateKeyFunction)) return false;
    return usage_.hasDoubtfulKeys || agenthood(owner, role, model_.signature) == Agenthood::Always;
  }

  // Scyther's attacker can take x out of pk(x), and ours cannot. That matters only if x can be a secret.
  void refuseOpenableKeys(const Term& term, const Role& role, Place place) {
    if (term.is(Term::Kind::PublicKey) || term.is(Term::Kind::PrivateKey)) {
      if (agenthood(term.left(), role, model_.signature) == Agenthood::Always) return;
      refuse(place, toString(term) + " is passed on, and " + toListString(term.left()) + " need not be an Agent");
    } else if (term.is(Term::Kind::Pair) || term.is(Term::Kind::Encryption)) {
      refuseOpenableKeys(term.left(), role, place);
      if (term.is(Term::Kind::Pair)) refuseOpenableKeys(term.right(), role, place);
    }
  }

  void refuseIfSent(const std::string& function) {
    const auto found = usage_.sent.find(function);
    if (found == usage_.sent.end()) return;
    refuse(found->second, "the function " + quote(function) + " itself is passed on, and also makes agents' keys");
  }

  void refuse(Place place, const std::string& cause) {
    diagnostics_.push_back(errorAt(place, cause + "; Pedigree cannot represent what that means to Scyther"));
  }

  void dropUnmentioned() {
    Signature& signature = model_.signature;
    for (Pairs* pairs : {&signature.inverseKeyFunctions, &signature.inverseKeys}) {
      std::erase_if(*pairs, [&](const auto& pair) {
        return !mentioned_.contains(pair.first) && !mentioned_.contains(pair.second);
      });
      for (const auto& [one, other] : *pairs) mentioned_.insert({one, other});
    }
    std::erase_if(signature.constants, [&](const Constant& constant) { return !mentioned_.contains(constant.name); });
  }

  Model& model_;
  const FunctionUsage& usage_;
  Diagnostics& diagnostics_;
  bool hasKeyPairs_;
  bool hasSharedKeys_;
  std::set<std::string> mentioned_;
};

}  // namespace

void interpretFunctions(Model& model, Diagnostics& diagnostics) {
  const FunctionUsage usage = surveyFunctions(model);
  settleHashes(model, usage);
  Interpreter(model, usage, diagnostics).run();
}

}  // namespace pedigree::spdl

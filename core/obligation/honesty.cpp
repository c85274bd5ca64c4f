#include "core/obligation/honesty.h"

#include <algorithm>

#include "core/narration/view.h"
#include "core/obligation/knowledge.h"
#include "core/protocol/usage.h"
#include "core/theory/theory.h"

namespace pedigree {
namespace {

bool carries(const Term& message, Term::Kind kind) {
  if (message.is(Term::Kind::Pair)) return carries(message.left(), kind) || carries(message.right(), kind);
  return message.is(kind) || (message.is(Term::Kind::Encryption) && carries(message.left(), kind));
}

// Whether a value of the role's term can have the form of `form`, whose names stand for anything.
bool mayFit(const Role& role, const Term& term, const Term& form) {
  if (form.is(Term::Kind::Name)) return true;
  if (term.is(Term::Kind::Name)) {
    const Symbol* symbol = findSymbol(role, term.label());
    return symbol != nullptr && isOpaque(*symbol);
  }
  if (term.kind() != form.kind() || term.label() != form.label()) return false;
  const auto fits = [&](const Term& part, const Term& partForm) { return mayFit(role, part, partForm); };
  return term.is(Term::Kind::SharedKey) || std::ranges::equal(term.parts(), form.parts(), fits);
}

// Where the term and the form are equal, these symbols of the role have these values. It saves variables, no more.
void readOff(const Role& role, const Term& term, const Term& form, Substitution& values) {
  if (term.is(Term::Kind::Name) && findSymbol(role, term.label()) != nullptr) values.emplace(term.label(), form);
  if (term.kind() != form.kind() || term.is(Term::Kind::SharedKey)) return;
  for (std::size_t i = 0; i < term.parts().size(); ++i) readOff(role, term.parts()[i], form.parts()[i], values);
}

// The first send of a term of one form.
struct FirstSend {
  Term form;
  Term action;
  Term sender;
  std::set<std::string> taken;
};

// That the send is step `index` of a run of the role, and the term is that step's `part`.
Formula builtAt(const Protocol& protocol, const Role& role, std::size_t index, const Term& part, FirstSend send) {
  RunNames names;
  readOff(role, part, send.form, names.values);
  std::set<std::string> used(role.cast.begin(), role.cast.end());
  for (std::size_t i = 0; i <= index; ++i) used.merge(namesIn(Term::pair(role.steps[i].term, role.steps[i].pattern)));
  std::vector<Variable> variables;
  std::vector<Formula> facts;
  for (const Symbol& symbol : role.symbols) {
    if (const auto known = names.values.find(symbol.name); known != names.values.end()) {
      facts.push_back(hasSort(known->second, sortOf(symbol)));
    } else if (used.contains(symbol.name)) {
      variables.push_back({*send.taken.insert(unusedName(symbol.name, send.taken)).first, sortOf(symbol)});
      names.values.emplace(symbol.name, Term::name(variables.back().name));
    }
  }
  for (std::size_t i = 0; i < index; ++i) {
    if (!isCommunication(role.steps[i])) continue;
    names.actions.emplace(i, actionName(role.steps[i].kind, role.steps[i].label, send.taken));
    variables.push_back({names.actions.at(i).label(), Sort::Action});
  }
  names.actions.emplace(index, send.action);
  facts.insert(facts.begin(), equal(send.sender, substitute(Term::name(role.name), names.values)));
  if (const Term built = substitute(part, names.values); built != send.form) facts.push_back(equal(built, send.form));
  facts.push_back(conjunction(knowledgeSpec(protocol, role, index + 1, names)));
  return exists(variables, conjunction(facts));
}

// A first send cannot have the term from a variable, or from an earlier step: it would have been sent before.
void addBuildingSites(const Protocol& protocol, const Role& role, const FirstSend& send, std::vector<Formula>& sites) {
  for (auto step = role.steps.begin(); step != role.steps.end(); ++step) {
    if (step->kind != Step::Kind::Send) continue;
    for (const Term& part : subterms(step->term)) {
      if (part.is(Term::Kind::Name) || !mayFit(role, part, send.form)) continue;
      if (std::any_of(role.steps.begin(), step, [&](const Step& earlier) { return mentions(earlier, part); })) continue;
      sites.push_back(builtAt(protocol, role, static_cast<std::size_t>(step - role.steps.begin()), part, send));
    }
  }
}

std::vector<Term> chosenParts(const Protocol& protocol, const DesiredRun& run, const View& eavesdropper,
                              std::size_t message) {
  std::vector<Term> parts;
  for (const Trigger& trigger : statementsOf<Trigger>(protocol.statements)) {
    if (trigger.message == message + 1) parts.push_back(substitute(trigger.term, run.abbreviations));
  }
  if (!parts.empty()) return parts;
  parts = subterms(run.messages[message].content);
  std::erase_if(parts,
                [&](const Term& part) { return !keyOf(part) && hiddenValuesIn(run, eavesdropper, part).empty(); });
  return parts;
}

Fact keySecrecy(const std::string& name, const Term& key) {
  std::vector<Variable> owners;
  std::vector<Formula> honest;
  for (const Term& owner : key.parts()) {
    owners.push_back({owner.label(), Sort::Agent});
    honest.push_back(atom("honest", {owner}));
  }
  return {.kind = Fact::Kind::Honesty,
          .name = name,
          .formula = forall(owners, implication(conjunction(honest), atom("secret", {key})), {{key}}),
          .meaning = "No message carries a key " + toString(key) + ", so those of honest agents stay secret."};
}

Fact oneWay(const std::string& function) {
  return {.kind = Fact::Kind::Honesty,
          .name = "hash_" + function,
          .formula = isOneWay(function),
          .meaning = "Messages use " + function + " as a hash, so no two terms have the same value under it."};
}

}  // namespace

std::optional<Term> keyOf(const Term& term) {
  if (term.is(Term::Kind::Encryption) && !term.right().is(Term::Kind::PublicKey)) return term.right();
  if (term.is(Term::Kind::Application) && term.label() == "mac" && term.left().is(Term::Kind::Pair))
    return term.left().left();
  return std::nullopt;
}

std::vector<Term> hiddenValuesIn(const DesiredRun& run, const View& eavesdropper, const Term& term) {
  if (!term.is(Term::Kind::Encryption) && !(term.is(Term::Kind::Application) && term.label() == "h")) return {};
  std::vector<Term> values = items(term.left());
  std::erase_if(values, [&](const Term& item) {
    return !item.is(Term::Kind::Name) || findValue(run, item.label()) == nullptr || eavesdropper.canBuild(item);
  });
  return values;
}

bool carriesKeys(const DesiredRun& run, Term::Kind kind) {
  return std::ranges::any_of(run.messages, [&](const Message& message) { return carries(message.content, kind); });
}

std::vector<TriggerTerm> triggersOf(const Protocol& protocol, const DesiredRun& run) {
  const View eavesdropper = eavesdropperOn(run);
  std::vector<TriggerTerm> triggers;
  for (std::size_t message = 0; message < run.messages.size(); ++message) {
    const Role& recipient = *std::ranges::find(protocol.roles, run.messages[message].to, &Role::name);
    std::size_t count = 0;
    for (const Term& drawn : chosenParts(protocol, run, eavesdropper, message)) {
      const Term seen = asSeenBy(recipient, drawn);
      const auto isInStep = [&](const Step& step) { return mentions(step, seen); };
      if (seen.parts().empty() || std::ranges::none_of(recipient.steps, isInStep)) continue;
      const std::string suffix = ++count == 1 ? "" : "_" + std::to_string(count);
      triggers.push_back({message, drawn, seen, std::to_string(message + 1) + suffix});
    }
  }
  return triggers;
}

Fact honestyAssumption(const Protocol& protocol, const TriggerTerm& trigger) {
  FirstSend send{.form = trigger.seen, .taken = namesIn(trigger.seen)};
  std::vector<Variable> variables;
  for (const std::string& name : send.taken) {
    if (findConstant(protocol.signature, name) == nullptr) variables.push_back({name, Sort::Term});
  }
  for (const Constant& constant : protocol.signature.constants) send.taken.insert(constant.name);
  send.action = Term::name(*send.taken.insert(unusedName("first", send.taken)).first);
  send.sender = Term::name(*send.taken.insert(unusedName("sender", send.taken)).first);
  variables.insert(variables.end(), {{send.sender.label(), Sort::Term}, {send.action.label(), Sort::Action}});
  std::vector<Formula> sites;
  for (const Role& role : protocol.roles) addBuildingSites(protocol, role, send, sites);
  const std::vector<Term> arguments{send.action, send.sender, send.form};
  const Formula premise = conjunction({atom("firstSendIn", arguments), atom("honest", {send.sender})});
  return {.kind = Fact::Kind::Honesty,
          .name = "honesty_" + trigger.name,
          .formula = forall(variables, implication(premise, disjunction(sites)),
                            {{Term::application("firstSendIn", tuple(arguments))}}),
          .meaning = "An honest agent who is the first to send a term of the form " + toString(trigger.seen) +
                     " does so in a step that builds one, after the earlier steps of that role.",
          .trigger = Trigger{trigger.message + 1, trigger.drawn}};
}

std::vector<Fact> generalFacts(const Protocol& protocol, const DesiredRun& run) {
  std::set<Term::Kind> kinds;
  std::set<std::string> functions;
  for (const Message& message : run.messages) {
    for (const Term& part : subterms(message.content)) {
      kinds.insert(part.kind() == Term::Kind::PublicKey ? Term::Kind::PrivateKey : part.kind());
      if (part.is(Term::Kind::Application) && part.label() != "h" && part.label() != "mac")
        functions.insert(part.label());
    }
  }
  const Term a = Term::name("a");
  const Term b = Term::name("b");
  std::vector<Fact> facts;
  for (const auto& [name, key] :
       {std::pair{"private_keys", Term::privateKey(a)}, std::pair{"shared_keys", Term::sharedKey(a, b)},
        std::pair{"directed_keys", Term::directedKey(a, b)}}) {
    if (kinds.contains(key.kind()) && !carriesKeys(run, key.kind())) facts.push_back(keySecrecy(name, key));
  }
  for (const std::string& function : functions) facts.push_back(oneWay(function));
  for (const Constant& constant : protocol.signature.constants) {
    if (constant.types.empty()) continue;
    facts.push_back({Fact::Kind::Honesty, "trusted_" + constant.name, atom("honest", {Term::name(constant.name)}),
                     constant.name + " is trusted."});
  }
  return facts;
}

}  // namespace pedigree

#include "core/theory/obligation/honesty.h"

#include <algorithm>

#include "core/narration/view.h"
#include "core/protocol/seen.h"
#include "core/theory/obligation/knowledge.h"
#include "core/theory/theory.h"

namespace pedigree {
namespace {

bool carries(const Term& message, Term::Kind kind) {
  if (message.is(Term::Kind::Pair)) return carries(message.left(), kind) || carries(message.right(), kind);
  return message.is(kind) || (message.is(Term::Kind::Encryption) && carries(message.left(), kind));
}

// The sorts of those names of a form that stand for atoms. Its other names stand for anything.
using AtomSorts = std::map<std::string, Sort>;

// Untyped, the start of a transcript, h(A, B), would fit each later link, h(H, n), and every hash in the chain would
// have a case for every other. In a short protocol that costs nothing, and the assumption is the more general for it.
AtomSorts atomSortsOf(const Protocol& protocol, const TriggerTerm& trigger) {
  AtomSorts sorts;
  if (!hasLargeObligations(protocol)) return sorts;
  for (const Symbol& symbol : trigger.recipient->symbols) {
    if (!isOpaque(symbol) && sortOf(symbol) != Sort::Term) sorts.emplace(symbol.name, sortOf(symbol));
  }
  return sorts;
}

// Whether a value of the role's term can have the form of `form`.
bool mayFit(const Role& role, const Term& term, const Term& form, const AtomSorts& atoms) {
  if (form.is(Term::Kind::Name)) return term.parts().empty() || !atoms.contains(form.label());
  if (term.is(Term::Kind::Name)) {
    const Symbol* symbol = findSymbol(role, term.label());
    return symbol != nullptr && isOpaque(*symbol);
  }
  if (term.kind() != form.kind() || term.label() != form.label()) return false;
  const auto fits = [&](const Term& part, const Term& partForm) { return mayFit(role, part, partForm, atoms); };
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
  std::vector<Term> taken;
  for (std::size_t i = 0; i <= index; ++i) taken.insert(taken.end(), {role.steps[i].term, role.steps[i].pattern});
  used.merge(namesIn(Term(Term::Kind::Application, "", std::move(taken))));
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

void addMentioned(const Step& step, std::set<Term>& mentioned) {
  for (const Term& part : subterms(step.term)) mentioned.insert(part);
  for (const Term& part : subterms(step.pattern)) mentioned.insert(part);
}

// The terms that a role's steps mention, and those of them that are triggers so far.
struct Recipient {
  std::set<Term> mentioned;
  std::set<Term> listed;
  std::map<Term, Term> seen;  // by the drawn term
};

// A `without` or a `trigger` speaks of one message, so the term's other occurrences do not stand in for this one.
bool isSingledOut(const Protocol& protocol, const TriggerTerm& trigger) {
  return std::ranges::any_of(protocol.statements, [&](const Statement& statement) {
    if (const auto* chosen = std::get_if<Trigger>(&statement.content)) return chosen->message == trigger.message + 1;
    const auto* without = std::get_if<Without>(&statement.content);
    return without != nullptr && (without->fact == honestyName(trigger) || without->fact == rationalityName(trigger));
  });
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

std::vector<BuildingSite> buildingSitesOf(const Protocol& protocol) {
  std::vector<BuildingSite> sites;
  for (const Role& role : protocol.roles) {
    std::set<Term> mentioned;
    for (std::size_t index = 0; index < role.steps.size(); ++index) {
      const Step& step = role.steps[index];
      for (const Term& part : step.kind == Step::Kind::Send ? subterms(step.term) : std::vector<Term>{}) {
        if (!part.is(Term::Kind::Name) && !mentioned.contains(part)) sites.push_back({&role, index, part});
      }
      addMentioned(step, mentioned);
    }
  }
  return sites;
}

std::vector<TriggerTerm> triggersOf(const Protocol& protocol, const DesiredRun& run, const Checkpoint& checkpoint) {
  const View eavesdropper = eavesdropperOn(run);
  std::map<std::string, Recipient> recipients;
  std::vector<TriggerTerm> triggers;
  for (std::size_t message = 0; message < run.messages.size(); ++message) {
    checkpoint.pass();
    const Role& role = *std::ranges::find(protocol.roles, run.messages[message].to, &Role::name);
    Recipient& recipient = recipients[role.name];
    if (recipient.mentioned.empty()) {
      for (const Step& step : role.steps) addMentioned(step, recipient.mentioned);
    }
    std::size_t count = 0;
    for (const Term& drawn : chosenParts(protocol, run, eavesdropper, message)) {
      const auto [entry, isNew] = recipient.seen.try_emplace(drawn);
      if (isNew) entry->second = asSeenBy(role, drawn);
      const Term& seen = entry->second;
      if (seen.parts().empty() || !recipient.mentioned.contains(seen)) continue;
      const std::string suffix = ++count == 1 ? "" : "_" + std::to_string(count);
      const TriggerTerm trigger{message, drawn, seen, std::to_string(message + 1) + suffix, &role};
      if (isSingledOut(protocol, trigger) || recipient.listed.insert(seen).second) triggers.push_back(trigger);
    }
  }
  return triggers;
}

Fact honestyAssumption(const Protocol& protocol, const std::vector<BuildingSite>& sites, const TriggerTerm& trigger,
                       const Checkpoint& checkpoint) {
  checkpoint.pass();
  const AtomSorts atoms = atomSortsOf(protocol, trigger);
  FirstSend send{.form = trigger.seen, .taken = namesIn(trigger.seen)};
  std::vector<Variable> variables;
  for (const std::string& name : send.taken) {
    if (findConstant(protocol.signature, name) == nullptr)
      variables.push_back({name, atoms.contains(name) ? atoms.at(name) : Sort::Term});
  }
  for (const Constant& constant : protocol.signature.constants) send.taken.insert(constant.name);
  send.action = Term::name(*send.taken.insert(unusedName("first", send.taken)).first);
  send.sender = Term::name(*send.taken.insert(unusedName("sender", send.taken)).first);
  variables.insert(variables.end(), {{send.sender.label(), Sort::Term}, {send.action.label(), Sort::Action}});
  std::vector<Formula> cases;
  for (const BuildingSite& site : sites) {
    if (!mayFit(*site.role, site.part, send.form, atoms)) continue;
    checkpoint.pass();
    cases.push_back(builtAt(protocol, *site.role, site.step, site.part, send));
  }
  const std::vector<Term> arguments{send.action, send.sender, send.form};
  const Formula premise = conjunction({atom("firstSendIn", arguments), atom("honest", {send.sender})});
  return {.kind = Fact::Kind::Honesty,
          .name = honestyName(trigger),
          .formula = forall(variables, implication(premise, disjunction(cases)),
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

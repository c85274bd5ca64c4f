#include "core/narration/projection.h"

#include <algorithm>

#include <span>
#include "core/text/wording.h"

namespace pedigree {
namespace {

class Projector {
 public:
  Projector(const Protocol& protocol, const DesiredRun& run, const std::string& role, Diagnostics& diagnostics)
      : protocol_(protocol),
        run_(run),
        diagnostics_(diagnostics),
        result_{.role = {.protocol = protocol.name, .name = role, .cast = run.roles},
                .view = View(run, role),
                .isAbstract = !protocol.functions.empty(),
                .stepsUntil = {0}} {}

  Projection project() {
    for (std::size_t i = 0; i < run_.messages.size(); ++i) {
      actBefore(i);
      if (run_.messages[i].from == name()) send(i);
      if (run_.messages[i].to == name()) receive(i);
    }
    actBefore(run_.messages.size());
    declareSymbols();
    return std::move(result_);
  }

 private:
  [[nodiscard]] const std::string& name() const { return result_.role.name; }
  [[nodiscard]] std::size_t now() const { return result_.stepsUntil.size(); }

  void actBefore(std::size_t message) {
    for (const DesiredRun::Action& action : run_.actions) {
      if (action.role != name() || action.messagesBefore != message) continue;
      createValuesBefore(message, action.valuesBefore);
      act(action);
    }
    createValuesBefore(message, run_.values.size());
    for (const DesiredRun::Lapse& lapse : run_.lapses) {
      if (lapse.role == name() && lapse.messagesBefore == message) forget(lapse);
    }
  }

  // The steps so far get a name of their own for the agent, so that the cast and the goals speak of the later one.
  void forget(const DesiredRun::Lapse& lapse) {
    if (findConstant(protocol_.signature, lapse.forgotten) != nullptr) {
      diagnostics_.push_back(errorAt(lapse.place, lapse.forgotten + " is trusted, so it is always the same agent"));
      return;
    }
    const std::string earlier = lapse.forgotten + "@" + std::to_string(forgotten_.size() + 1);
    const Substitution renaming{{lapse.forgotten, Term::name(earlier)}};
    for (Step& step : result_.role.steps) {
      for (Term* term : {&step.term, &step.pattern, &step.from, &step.to}) *term = substitute(*term, renaming);
    }
    forgotten_.push_back({earlier, Symbol::Kind::Agent, {agentType}, Term::name(lapse.forgotten)});
  }

  void createValuesBefore(std::size_t message, std::size_t count) {
    for (const DesiredRun::Value& value : std::span(run_.values).first(count)) {
      if (value.role != name() || value.messagesBefore != message || value.isTime) continue;
      result_.view.learn(Term::name(value.name), 0);
      result_.stepsBeforeMaking.emplace(value.name, result_.role.steps.size());
    }
  }

  void act(const DesiredRun::Action& action) {
    Step step = action.step;
    if (step.kind == Step::Kind::Stamp) result_.view.learn(step.term, now());
    for (const Term& lacking : result_.view.lacks(step.term)) {
      diagnostics_.push_back(
          errorAt(step.place, name() + " cannot check this: " + whyLacking(lacking, action.messagesBefore)));
    }
    if (!result_.isAbstract) step.term = result_.view.see(step.term);
    result_.role.steps.push_back(step);
    result_.stepsUntil.push_back(result_.role.steps.size());
  }

  void addStep(Step::Kind kind, std::size_t index) {
    const Message& message = run_.messages[index];
    if (message.guard != Guard::None) kind = kind == Step::Kind::Send ? Step::Kind::Signal : Step::Kind::Guard;
    result_.role.steps.push_back({.kind = kind,
                                  .term = result_.isAbstract ? termOf(message) : result_.view.see(termOf(message)),
                                  .label = std::to_string(index + 1),
                                  .from = Term::name(message.from),
                                  .to = Term::name(message.to),
                                  .place = run_.margins[index].place});
  }

  // Both ends have the key before the message, so that no value is first learnt from a key that the attacker lacks.
  void checkChannelKey(std::size_t index) {
    for (const Term& lacking : result_.view.lacks(run_.messages[index].key.value_or(Term()))) {
      diagnostics_.push_back(errorAt(run_.margins[index].placeOf(lacking.label()),
                                     name() + " cannot use the channel of message " + std::to_string(index + 1) + ": " +
                                         whyLacking(lacking, index)));
      result_.view.learn(lacking, now());
    }
  }

  // Nobody knows what an abstract function shows, so the role gets the benefit of the doubt about each value in it.
  [[nodiscard]] std::vector<Term> partsOf(std::size_t index) const {
    const Term content = termOf(run_.messages[index]);
    if (!result_.isAbstract) return {content};
    std::vector<Term> names;
    for (const std::string& name : namesIn(content)) names.push_back(Term::name(name));
    return names;
  }

  void send(std::size_t index) {
    checkChannelKey(index);
    for (const Term& part : partsOf(index)) {
      for (const Term& lacking : result_.view.lacks(part)) {
        reportLack(lacking, index);
        result_.view.learn(lacking, now());  // One lack is reported once.
      }
    }
    addStep(Step::Kind::Send, index);
    result_.stepsUntil.push_back(result_.role.steps.size());
  }

  void receive(std::size_t index) {
    checkChannelKey(index);
    for (const Term& part : partsOf(index)) result_.view.learn(part, now());
    const std::size_t firstStep = result_.role.steps.size();
    const std::size_t earlier = result_.view.opaqueSymbols().size();
    addStep(Step::Kind::Receive, index);
    for (std::size_t i = 0; i < earlier; ++i) checkIfPossible(result_.view.opaqueSymbols()[i], index);
    checkKeysSince(firstStep, index);
    result_.stepsUntil.push_back(result_.role.steps.size());
  }

  // The role decrypts with an opaque key as a symmetric one. Were it a public key, matching the message against the
  // pattern would open what only the private key opens.
  void checkKeysSince(std::size_t firstStep, std::size_t index) {
    std::vector<Step>& steps = result_.role.steps;
    std::vector<Term> received;
    for (std::size_t i = firstStep; i < steps.size(); ++i)
      received.push_back(Term::pair(steps[i].term, steps[i].pattern));
    for (const Term& part : subterms(tuple(received))) {
      if (!part.is(Term::Kind::Encryption) || !part.right().is(Term::Kind::Name)) continue;
      const std::string& key = part.right().label();
      if (std::ranges::count(result_.view.opaqueSymbols(), key, &Symbol::name) == 0 || !symmetric_.insert(key).second)
        continue;
      for (const Term& oneWayKey : oneWayKeys()) {
        steps.push_back({.kind = Step::Kind::Mismatch,
                         .term = part.right(),
                         .pattern = oneWayKey,
                         .place = run_.margins[index].place});
      }
    }
  }

  // The keys that anyone has, and that close what not everyone can open.
  [[nodiscard]] std::vector<Term> oneWayKeys() const {
    const Term owner = Term::name(anyOwner());
    std::vector<Term> keys{Term::publicKey(owner)};
    if (std::ranges::count(run_.messages, Security::Confidential, &Message::security) > 0)
      keys.push_back(termOf(ChannelMessage{Security::Confidential, owner, {}}).right());
    return keys;
  }

  [[nodiscard]] std::string anyOwner() const {
    std::set<std::string> taken(run_.roles.begin(), run_.roles.end());
    taken.insert(run_.generators.begin(), run_.generators.end());
    for (const DesiredRun::Value& value : run_.values) taken.insert(value.name);
    for (const auto& [abbreviation, value] : run_.abbreviations) taken.insert(abbreviation);
    return unusedName("anyone", taken);
  }

  // By value, since seeing a term can add symbols.
  void checkIfPossible(Symbol opaque, std::size_t index) {  // NOLINT(performance-unnecessary-value-param)
    const Term drawn = opaque.standsFor.value_or(Term());
    if (!result_.view.canCheck(drawn) || !checked_.insert(opaque.name).second) return;
    result_.role.steps.push_back({.kind = Step::Kind::Match,
                                  .term = Term::name(opaque.name),
                                  .pattern = result_.view.see(drawn),
                                  .place = run_.margins[index].place});
  }

  [[nodiscard]] std::string whyLacking(const Term& lacking, std::size_t index) const {
    const std::string what = toString(lacking);
    const DesiredRun::Value* value = findValue(run_, lacking.label());
    if (value == nullptr) {
      std::vector<std::string> owners;
      for (const Term& owner : lacking.parts()) owners.push_back(owner.label());
      return "it lacks " + what + ", which belongs to " + listInWords(owners);
    }
    if (value->messagesBefore > index || value->role == name())
      return "it lacks " + what + ", which " + value->role + " makes only later";
    for (std::size_t i = 0; i < index; ++i) {
      if (run_.messages[i].to != name() || !contains(run_.messages[i].content, lacking)) continue;
      return "it lacks " + what + ", which it cannot get out of message " + std::to_string(i + 1);
    }
    return "it lacks " + what + ", which " + value->role + " makes and no message has brought to it";
  }

  void reportLack(const Term& lacking, std::size_t index) {
    const std::string word = lacking.is(Term::Kind::Name)         ? lacking.label()
                             : lacking.is(Term::Kind::PrivateKey) ? "sk"
                                                                  : "k";
    diagnostics_.push_back(
        errorAt(run_.margins[index].placeOf(word),
                name() + " cannot build message " + std::to_string(index + 1) + ": " + whyLacking(lacking, index)));
  }

  void declareSymbols() {
    std::vector<Symbol>& symbols = result_.role.symbols;
    for (const std::string& role : run_.roles) {
      if (findConstant(protocol_.signature, role) == nullptr)
        symbols.push_back({role, Symbol::Kind::Agent, {agentType}});
    }
    symbols.insert(symbols.end(), forgotten_.begin(), forgotten_.end());
    std::set<std::string> used;
    for (const Step& step : result_.role.steps) used.merge(namesIn(Term::pair(step.term, step.pattern)));
    for (const DesiredRun::Value& value : run_.values) {
      if (value.role != name() && !used.contains(value.name)) continue;
      symbols.push_back({value.name,
                         value.role == name() && !value.isTime ? Symbol::Kind::Fresh : Symbol::Kind::Variable,
                         {typeOf(value)}});
    }
    symbols.insert(symbols.end(), result_.view.opaqueSymbols().begin(), result_.view.opaqueSymbols().end());
    if (!symmetric_.empty()) symbols.push_back({.name = anyOwner()});
  }

  const Protocol& protocol_;
  const DesiredRun& run_;
  Diagnostics& diagnostics_;
  Projection result_;
  std::vector<Symbol> forgotten_;
  std::set<std::string> checked_;
  std::set<std::string> symmetric_;
};

std::optional<Holding> abstractHolding(const Role& role, const Term& drawn, std::size_t steps) {
  for (const std::string& name : namesIn(drawn)) {
    if (std::ranges::find(role.cast, name) != role.cast.end()) continue;
    const Symbol* symbol = findSymbol(role, name);
    if (symbol == nullptr) return std::nullopt;
    if (symbol->kind != Symbol::Kind::Variable) continue;
    const auto binds = [&](const Step& step) { return contains(step.term, Term::name(name)); };
    steps = std::max(steps, static_cast<std::size_t>(std::ranges::find_if(role.steps, binds) - role.steps.begin()) + 1);
  }
  return Holding{drawn, steps};
}

}  // namespace

Projection project(const Protocol& protocol, const DesiredRun& run, const std::string& role, Diagnostics& diagnostics) {
  return Projector(protocol, run, role, diagnostics).project();
}

std::size_t stepAt(const Role& role, Event event) {
  const auto found = std::ranges::find(role.steps, std::to_string(event.message + 1), &Step::label);
  return static_cast<std::size_t>(found - role.steps.begin());
}

std::optional<Holding> holding(Projection& projection, const Term& drawn, std::size_t leastSteps) {
  if (projection.isAbstract) return abstractHolding(projection.role, drawn, leastSteps);
  for (std::size_t time = 0; time < projection.stepsUntil.size(); ++time) {
    if (projection.stepsUntil[time] < leastSteps || !projection.view.canBuild(drawn, time)) continue;
    return Holding{projection.view.see(drawn, time), projection.stepsUntil[time]};
  }
  return std::nullopt;
}

}  // namespace pedigree

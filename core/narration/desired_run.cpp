#include "core/narration/desired_run.h"

#include <algorithm>
#include <set>

#include "core/text/wording.h"

namespace pedigree {
namespace {

bool has(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

bool isBuiltInFunction(const std::string& name) {
  return has({"h", "mac", "k", "pk", "sk"}, name);
}

std::vector<std::string> knownNames(const DesiredRun& run) {
  std::vector<std::string> names = run.roles;
  for (const DesiredRun::Value& value : run.values) names.push_back(value.name);
  for (const auto& [name, value] : run.abbreviations) names.push_back(name);
  names.insert(names.end(), run.generators.begin(), run.generators.end());
  return names;
}

class Collector {
 public:
  Collector(const Protocol& protocol, Diagnostics& diagnostics) : protocol_(protocol), diagnostics_(diagnostics) {}

  DesiredRun collect() {
    declareHeading();
    std::size_t messages = 0;
    for (const Statement& statement : protocol_.statements) {
      if (std::holds_alternative<Message>(statement.content)) ++messages;
      declare(statement, messages);
    }
    findGenerators();
    for (const Statement& statement : protocol_.statements) {
      if (const auto* let = std::get_if<Abbreviation>(&statement.content)) abbreviate(*let, statement.margin);
    }
    for (const Statement& statement : protocol_.statements) {
      if (const auto* message = std::get_if<Message>(&statement.content)) add(*message, statement.margin);
    }
    return run_;
  }

 private:
  void fail(Place place, const std::string& message) { diagnostics_.push_back(errorAt(place, message)); }

  void declareHeading() {
    run_.functions = {"h", "mac"};
    for (const std::string& role : protocol_.roleNames) {
      if (claim(role, "a role", protocol_.place)) run_.roles.push_back(role);
    }
    for (const std::string& function : protocol_.functions) declareFunction(function, protocol_.place);
  }

  void declareFunction(const std::string& name, Place place) {
    if (isBuiltInFunction(name) || has(run_.functions, name)) fail(place, "there is already a function '" + name + "'");
    run_.functions.push_back(name);
  }

  void declare(const Statement& statement, std::size_t messagesBefore) {
    const Margin& margin = statement.margin;
    if (const auto* creation = std::get_if<Creation>(&statement.content)) {
      checkRole(run_, creation->role, margin, diagnostics_);
      for (const std::string& name : creation->names) {
        if (!claim(name, "a value that " + creation->role + " makes", margin.placeOf(name))) continue;
        run_.values.push_back({name, creation->role, creation->isKey, messagesBefore});
      }
    } else if (const auto* let = std::get_if<Abbreviation>(&statement.content)) {
      claim(let->name, "an abbreviation", margin.placeOf(let->name));
    } else if (const auto* declaration = std::get_if<Declaration>(&statement.content)) {
      if (isOnTerms(*declaration)) declareFunction(declaration->name, margin.placeOf(declaration->name));
    }
  }

  bool claim(const std::string& name, const std::string& meaning, Place place) {
    const auto [entry, isNew] = meanings_.emplace(name, meaning);
    if (!isNew) fail(place, "'" + name + "' is already " + entry->second + "; give this one another name");
    return isNew;
  }

  void findGenerators() {
    std::vector<Term> terms;
    for (const Message& message : statementsOf<Message>(protocol_.statements)) terms.push_back(message.content);
    for (const Abbreviation& let : statementsOf<Abbreviation>(protocol_.statements)) terms.push_back(let.value);
    for (const Term& term : terms) {
      for (const Term& part : subterms(term)) {
        if (!part.is(Term::Kind::Power) || !part.left().is(Term::Kind::Name)) continue;
        if (meanings_.emplace(part.left().label(), "a generator").second)
          run_.generators.push_back(part.left().label());
      }
    }
  }

  void abbreviate(const Abbreviation& let, const Margin& margin) {
    for (const std::string& name : namesIn(let.value)) {
      if (meanings_.contains(name) && !has(knownNames(run_), name)) {
        fail(margin.placeOf(name), "'" + name + "' is used before its 'let'");
        run_.abbreviations.emplace(let.name, Term());
        return;
      }
    }
    const bool isSound = checkTerm(run_, let.value, margin, diagnostics_);
    run_.abbreviations.emplace(let.name, isSound ? substitute(let.value, run_.abbreviations) : Term());
  }

  void add(const Message& message, const Margin& margin) {
    const bool hasSender = checkRole(run_, message.from, margin, diagnostics_);
    if (message.from != message.to) {
      checkRole(run_, message.to, margin, diagnostics_);
    } else if (hasSender) {
      fail(margin.place, message.from + " sends this message to itself; a message goes to another role");
    }
    const bool isSound = checkTerm(run_, message.content, margin, diagnostics_);
    const Term content = isSound ? substitute(message.content, run_.abbreviations) : Term();
    run_.messages.push_back({message.from, message.to, content});
    run_.margins.push_back(margin);
  }

  const Protocol& protocol_;
  Diagnostics& diagnostics_;
  DesiredRun run_;
  std::map<std::string, std::string> meanings_;
};

std::optional<Diagnostic> faultInPart(const DesiredRun& run, const Term& part, const Margin& margin) {
  const std::string& label = part.label();
  if (part.is(Term::Kind::Name)) {
    const std::vector<std::string> names = knownNames(run);
    if (has(names, label)) return std::nullopt;
    const std::string hint = suggestion(label, names);
    return errorAt(margin.placeOf(label), "'" + label + "' is no role, fresh value or abbreviation" +
                                              (hint.empty() ? "; make it with 'new', or quote a constant" : hint));
  }
  if (part.is(Term::Kind::Application) && !has(run.functions, label)) {
    std::vector<std::string> functions = run.functions;
    functions.insert(functions.end(), {"k", "pk", "sk"});
    const std::string hint = suggestion(label, functions);
    return errorAt(margin.placeOf(label),
                   "there is no function '" + label + "'" +
                       (hint.empty() ? "; declare a further hash with 'function " + label + "(term): term'" : hint));
  }
  return std::nullopt;
}

std::optional<Diagnostic> faultInKey(const DesiredRun& run, const Term& part, const Margin& margin) {
  if (!isLongTermKey(part) && !part.is(Term::Kind::PublicKey)) return std::nullopt;
  for (const Term& owner : part.parts()) {
    if (owner.is(Term::Kind::Name) && has(run.roles, owner.label())) continue;
    return errorAt(margin.placeOf(owner.label()),
                   "in " + toString(part) + ", " + toString(owner) + " is no role; only roles own long-term keys");
  }
  return std::nullopt;
}

}  // namespace

DesiredRun desiredRun(const Protocol& protocol, Diagnostics& diagnostics) {
  return Collector(protocol, diagnostics).collect();
}

DesiredRun desiredRun(const Protocol& validProtocol) {
  Diagnostics none;
  return desiredRun(validProtocol, none);
}

const DesiredRun::Value* findValue(const DesiredRun& run, const std::string& name) {
  const auto found = std::ranges::find(run.values, name, &DesiredRun::Value::name);
  return found == run.values.end() ? nullptr : &*found;
}

bool checkRole(const DesiredRun& run, const std::string& role, const Margin& margin, Diagnostics& diagnostics) {
  if (has(run.roles, role)) return true;
  const std::string hint = suggestion(role, run.roles);
  const std::string choices = run.roles.empty() ? "" : "; the roles are " + listInWords(run.roles);
  diagnostics.push_back(
      errorAt(margin.placeOf(role), "there is no role '" + role + "'" + (hint.empty() ? choices : hint)));
  return false;
}

bool checkTerm(const DesiredRun& run, const Term& drawn, const Margin& margin, Diagnostics& diagnostics) {
  const std::size_t before = diagnostics.size();
  for (const Term& part : subterms(drawn)) {
    if (const auto fault = faultInPart(run, part, margin)) diagnostics.push_back(*fault);
  }
  if (diagnostics.size() > before) return false;
  const Term written = substitute(drawn, run.abbreviations);
  if (isOversized(written)) {
    diagnostics.push_back(errorAt(margin.place, "with its abbreviations written out, this term is too large"));
    return false;
  }
  for (const Term& part : subterms(written)) {
    if (const auto fault = faultInKey(run, part, margin)) diagnostics.push_back(*fault);
  }
  return diagnostics.size() == before;
}

const std::string& roleAt(const DesiredRun& run, Event event) {
  const Message& message = run.messages[event.message];
  return event.isSend ? message.from : message.to;
}

std::vector<Event> pastOf(const DesiredRun& run, Event event) {
  std::set<std::string> reached{roleAt(run, event)};
  std::vector<Event> past;
  for (std::size_t i = event.message + 1; i-- > 0;) {
    const Message& message = run.messages[i];
    if (reached.contains(message.to)) {
      past.push_back({i, false});
      reached.insert(message.from);
    }
    if (reached.contains(message.from)) past.push_back({i, true});
  }
  std::ranges::reverse(past);
  return past;
}

}  // namespace pedigree

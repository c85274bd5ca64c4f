#include "core/derivation/editing/step_text.h"

#include <algorithm>
#include <cctype>

#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/wording.h"

namespace pedigree {
namespace {

// Parameters are called after the arguments of the function's first use: c(A, B, x) gives c(a, b, x).
std::string headFor(const Protocol& protocol, const std::string& function) {
  std::vector<Term> drawn;
  for (const Abbreviation& let : statementsOf<Abbreviation>(protocol.statements)) drawn.push_back(let.value);
  for (const Message& message : statementsOf<Message>(protocol.statements)) drawn.push_back(message.content);
  for (const Term& part : drawn.empty() ? drawn : subterms(tuple(drawn))) {
    if (!part.is(Term::Kind::Application) || part.label() != function) continue;
    std::set<std::string> taken;
    std::vector<std::string> parameters;
    for (const Term& argument : items(part.left())) {
      std::string name = argument.is(Term::Kind::Name) ? argument.label() : "m";
      name.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(name.front())));
      parameters.push_back(*taken.insert(unusedName(name, taken)).first);
    }
    return function + "(" + join(parameters, ", ") + ")";
  }
  return function + "(m)";
}

void addNew(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

std::string referenceText(const StepText::Parent& parent, const Protocol* protocol) {
  std::vector<std::string> bindings;
  for (const StepText::Function& function : parent.functions) {
    if (!function.body.empty()) bindings.push_back(function.head + " = <" + function.body + ">");
  }
  if (!parent.renamings.empty()) bindings.push_back(parent.renamings);
  const std::string roles =
      parent.roles.empty() && protocol != nullptr ? join(protocol->roleNames, ", ") : parent.roles;
  return parent.protocol + (roles.empty() ? "" : "[" + roles + "]") +
         (bindings.empty() ? "" : "(" + join(bindings, ", ") + ")");
}

std::vector<std::string> namesListedIn(const std::string& text) {
  Diagnostics ignored;
  std::vector<std::string> names;
  if (const std::optional<Term> list = readTerms(text, ignored)) {
    for (const Term& name : items(*list)) names.push_back(toString(name));
  }
  return names;
}

bool arePiecesReadable(const StepText& step, Diagnostics& diagnostics) {
  std::vector<std::string> pieces{step.roles, step.functions};
  // The numbers of messages are no terms.
  if (step.arguments.find_first_not_of("0123456789, ") != std::string::npos) pieces.push_back(step.arguments);
  for (const StepText::Parent& parent : step.parents) {
    for (const StepText::Function& function : parent.functions) pieces.push_back(function.body);
  }
  return std::ranges::all_of(pieces,
                             [&](const std::string& piece) { return piece.empty() || readTerms(piece, diagnostics); });
}

}  // namespace

StepText textOfStep(const Definition& definition) {
  const Derivation& derivation = definition.derivation.value();
  StepText step{.name = definition.name,
                .rule = derivation.rule,
                .roles = join(definition.roles, ", "),
                .functions = join(definition.functions, ", ")};
  if (!derivation.arguments.empty()) step.arguments = toListString(tuple(derivation.arguments));
  for (const Reference& reference : derivation.parents) {
    StepText::Parent parent{reference.protocol, join(reference.roles, ", ")};
    std::vector<std::string> renamings;
    for (const Binding& binding : reference.bindings) {
      if (binding.kind == Binding::Kind::Function) {
        parent.functions.push_back(
            {binding.name + "(" + join(binding.parameters, ", ") + ")", toListString(binding.body)});
      } else if (binding.kind == Binding::Kind::Position) {
        renamings.push_back(binding.name);
      } else {
        renamings.push_back((binding.kind == Binding::Kind::Goal ? "goal " : "") + binding.name + " = " +
                            toString(binding.body));
      }
    }
    parent.renamings = join(renamings, ", ");
    step.parents.push_back(parent);
  }
  return step;
}

void completeStep(StepText& step, const Library& library, std::size_t count) {
  step.parents.resize(count, {step.parents.front().protocol});
  for (StepText::Parent& parent : step.parents) {
    const Protocol* protocol = findProtocol(library, parent.protocol);
    if (protocol == nullptr) continue;
    for (const std::string& function : protocol->functions) {
      const auto isIts = [&](const StepText::Function& field) { return field.head.starts_with(function + "("); };
      if (std::ranges::none_of(parent.functions, isIts)) parent.functions.push_back({headFor(*protocol, function)});
    }
  }
}

std::optional<Definition> definitionOf(const StepText& step, const Library& library, Diagnostics& diagnostics) {
  if (!arePiecesReadable(step, diagnostics)) return std::nullopt;
  std::vector<std::string> references;
  for (const StepText::Parent& parent : step.parents)
    references.push_back(referenceText(parent, findProtocol(library, parent.protocol)));
  std::string text = join(references, ", ") + (step.arguments.empty() ? "" : "; " + step.arguments);
  if (!step.rule.empty()) text = step.rule + "(" + text + ")";
  Definition child{.name = step.name, .derivation = readDerivation(text, diagnostics)};
  if (!child.derivation) return std::nullopt;
  for (Reference& reference : child.derivation->parents) {
    const Protocol* parent = findProtocol(library, reference.protocol);
    if (parent == nullptr) continue;
    // Where the roles only change places, the lifelines stay where they were.
    const bool isPermuted = std::ranges::is_permutation(reference.roles, parent->roleNames);
    for (const std::string& role : isPermuted ? parent->roleNames : reference.roles) addNew(child.roles, role);
    if (reference.roles == parent->roleNames && reference.bindings.empty() && !step.rule.empty())
      reference.roles.clear();
  }
  if (!step.roles.empty()) child.roles = namesListedIn(step.roles);
  child.functions = namesListedIn(step.functions);
  return child;
}

}  // namespace pedigree

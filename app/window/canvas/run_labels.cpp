#include "app/window/canvas/run_labels.h"

#include <algorithm>

#include "app/drawing/draft.h"
#include "app/drawing/run_outline.h"
#include "app/window/editing/items.h"
#include "app/window/editing/narration.h"
#include "app/window/editing/renaming.h"
#include "app/window/widgets/qt_text.h"
#include "core/notation/reader.h"
#include "core/notation/writer.h"
#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

using Renamings = std::map<std::string, std::string>;

std::vector<std::string> completionsFor(const Definition& definition, const Message* message) {
  std::vector<std::string> words = valuesOf(definition.statements);
  words.insert(words.end(), definition.roles.begin(), definition.roles.end());
  for (const std::string& function : definition.functions) words.push_back(function + "(");
  for (const std::string& role : definition.roles) {
    words.push_back("pk(" + role + ")");
    if (message == nullptr || role == message->from) words.push_back("sk(" + role + ")");
    if (message == nullptr || role == message->from) continue;
    words.push_back("k(" + message->from + ", " + role + ")");
    words.push_back("k(" + message->from + " -> " + role + ")");
  }
  words.insert(words.end(), {"h(", "mac("});
  return words;
}

// Adds what the protocol would have to say against the statement.
Label::Reading checkedReading(const Document& document, std::size_t statement, Edit edit) {
  const Library library = document.preview(edit.change, document.shownName());
  const Protocol* protocol = findProtocol(library, document.shownName());
  return {std::move(edit), protocol == nullptr ? "" : errorsByStatement(*protocol, library.diagnostics)[statement]};
}

Label::Reading readMessageLabel(const Document& document, std::size_t index, const std::string& text) {
  Statement statement = document.shownDefinition()->statements[index];
  const std::string problem = setLabel(statement, text);
  const Edit edit{"Edit label",
                  changeOf(document.shownName(), [=](Definition& d) { d.statements[index] = statement; })};
  return problem.empty() ? checkedReading(document, index, edit) : Label::Reading{edit, problem};
}

// A name that gives way to an unused one in the same position is renamed everywhere.
Renamings renamingsBetween(const Definition& definition, const Statement& old, const Statement& changed) {
  const std::vector<std::string> before = valuesOf({old});
  const std::vector<std::string> after = valuesOf({changed});
  const std::set<std::string> taken = wordsOf(definition.roles, definition.statements);
  const std::vector<std::string> all = valuesOf(definition.statements);
  Renamings renamings;
  for (std::size_t i = 0; i < before.size() && before.size() == after.size(); ++i) {
    const bool isGone = std::ranges::count(after, before[i]) == 0 && std::ranges::count(all, before[i]) == 1;
    if (isGone && !taken.contains(after[i])) renamings.emplace(before[i], after[i]);
  }
  return renamings;
}

Label::Reading readStatementLabel(const Document& document, std::size_t index, const std::string& text, bool isNew) {
  Diagnostics problems;
  const std::optional<Statement> statement = readStatement(text, problems);
  if (!statement) return {.problem = problems.front().message};
  const Definition& definition = *document.shownDefinition();
  const Renamings renamings =
      isNew ? Renamings() : renamingsBetween(definition, definition.statements[index], *statement);
  const auto change = [=, name = definition.name](WorkspaceContents& contents) {
    renameWords(contents.source, name, renamings);
    findDefinition(contents.source, name)->statements[index].content = statement->content;
  };
  return checkedReading(document, index, {renamings.empty() ? "Edit label" : "Rename", change});
}

Label::Reading readTitle(const Document& document, const std::string& text) {
  const std::string& old = document.shownName();
  const QString title = toQt(text).trimmed();
  const std::string name = title.section('(', 0, 0).trimmed().toStdString();
  const std::vector<std::string> functions = splitAtCommas(title.section('(', 1).remove(')'));
  std::set<std::string> taken = protocolNames(document.library());
  taken.erase(old);
  if (std::string problem = nameProblem(name, taken); !problem.empty()) return {.problem = problem};
  for (const std::string& function : functions) {
    if (std::string problem = nameProblem(function, {}); !problem.empty()) return {.problem = problem};
  }
  const auto change = [=](WorkspaceContents& contents) {
    const std::vector<std::string> before = findDefinition(contents.source, old)->functions;
    for (std::size_t i = 0; i < before.size() && before.size() == functions.size(); ++i) {
      const bool isRenamed = std::ranges::count(functions, before[i]) + std::ranges::count(before, functions[i]) == 0;
      if (isRenamed) renameFunction(contents.source, old, before[i], functions[i]);
    }
    findDefinition(contents.source, old)->functions = functions;
    renameProtocol(contents, old, name);
  };
  return {Edit{"Rename protocol", change, name}};
}

}  // namespace

Label titleLabel(const Document& document) {
  const Definition& definition = *document.shownDefinition();
  const std::string functions = definition.functions.empty() ? "" : "(" + join(definition.functions, ", ") + ")";
  return {definition.name + functions,
          "The protocol's name. Abstract functions follow it, as in CR(c, r).",
          {},
          [&document](const std::string& text) { return readTitle(document, text); }};
}

Label roleLabel(const Document& document, std::size_t role) {
  const Definition& definition = *document.shownDefinition();
  const std::string old = definition.roles[role];
  std::set<std::string> taken = wordsOf(definition.roles, definition.statements);
  taken.erase(old);
  const auto read = [=, protocol = definition.name](const std::string& text) -> Label::Reading {
    const std::string name = toQt(text).trimmed().toStdString();
    if (std::string problem = nameProblem(name, taken); !problem.empty()) return {.problem = problem};
    return {Edit{"Rename role", [=](WorkspaceContents& c) { renameWords(c.source, protocol, {{old, name}}); }}};
  };
  return {old, "The role's name.", {}, read};
}

Label statementLabel(const Document& document, std::size_t statement, bool isNew) {
  const Definition& definition = *document.shownDefinition();
  const Statement& old = definition.statements[statement];
  if (const auto* message = std::get_if<Message>(&old.content)) {
    return {draftOf(old).value_or(toListString(message->content)), "{m}K encrypts or signs; h(m) and mac(K, m) hash.",
            completionsFor(definition, message),
            [&document, statement](const std::string& text) { return readMessageLabel(document, statement, text); }};
  }
  const auto* creation = std::get_if<Creation>(&old.content);
  const std::string prefix = creation != nullptr ? creation->role + ": new " : "";
  return {toString(old).substr(prefix.size()),
          creation != nullptr ? "Names of nonces, or 'key K' for a session key." : "",
          creation != nullptr ? std::vector<std::string>() : completionsFor(definition, nullptr),
          [=, &document](const std::string& text) {
            return readStatementLabel(document, statement, prefix + text, isNew);
          }};
}

std::map<std::size_t, std::string> errorsByStatement(const Protocol& protocol, const Diagnostics& diagnostics) {
  std::map<std::size_t, std::string> errors;
  if (protocol.isImported || !protocol.lineage.rule.empty()) return errors;
  for (std::size_t i = 0; i < protocol.statements.size(); ++i) {
    if (const std::optional<std::string> draft = draftOf(protocol.statements[i])) {
      Statement copy = protocol.statements[i];
      errors.emplace(i, setLabel(copy, *draft));
    }
  }
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity != Diagnostic::Severity::Error || diagnostic.protocol != protocol.name) continue;
    const auto startsLater = [&](const Statement& s) { return s.margin.place.line > diagnostic.place.line; };
    const auto next = std::ranges::find_if(protocol.statements, startsLater);
    const auto count = static_cast<std::size_t>(next - protocol.statements.begin());
    if (count > 0) errors.emplace(count - 1, diagnostic.message);
  }
  return errors;
}

}  // namespace pedigree::gui

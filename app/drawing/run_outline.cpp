#include "app/drawing/run_outline.h"

#include <algorithm>
#include <optional>

#include "app/drawing/draft.h"
#include "app/drawing/role_checks.h"
#include "core/notation/writer.h"
#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

class Outliner {
 public:
  using Kind = RunEntry::Kind;

  Outliner(const Protocol& protocol, bool unfoldsNames) : roles_(protocol.roleNames), unfoldsNames_(unfoldsNames) {}

  std::optional<RunEntry> entryFor(const Statement& statement) {
    const auto& content = statement.content;
    if (const auto* message = std::get_if<Message>(&content)) return entryFor(*message, statement);
    if (const auto* creation = std::get_if<Creation>(&content)) {
      const std::size_t role = lifelineOf(creation->role);
      if (role == roles_.size()) return footnote("", toString(statement));
      return RunEntry{Kind::Note, 0, role, role, 0, creation->isKey ? "new key" : "new", join(creation->names, ", ")};
    }
    if (const auto* abbreviation = std::get_if<Abbreviation>(&content)) {
      abbreviations_.push_back(*abbreviation);
      return footnote("let", abbreviation->name + " = " + toListString(abbreviation->value));
    }
    if (const auto* distinct = std::get_if<Distinct>(&content))
      return footnote("distinct", join(distinct->roles, ", "));
    if (const auto* trusted = std::get_if<Trusted>(&content)) return footnote("trusted", join(trusted->roles, ", "));
    return std::nullopt;
  }

 private:
  static RunEntry footnote(const std::string& keyword, const std::string& terms) {
    return {.keyword = keyword, .terms = terms};
  }

  RunEntry entryFor(const Message& message, const Statement& statement) {
    ++messages_;
    const std::size_t from = lifelineOf(message.from);
    const std::size_t to = lifelineOf(message.to);
    if (from == to || std::max(from, to) == roles_.size()) return footnote("", toString(statement));
    const std::string label = draftOf(statement).value_or(toListString(shown(message.content)));
    return {Kind::Message, 0, from, to, messages_, "", label};
  }

  [[nodiscard]] std::size_t lifelineOf(const std::string& role) const {
    return static_cast<std::size_t>(std::ranges::find(roles_, role) - roles_.begin());
  }

  [[nodiscard]] Term shown(Term term) const {
    constexpr std::size_t longLabel = 44;
    if (unfoldsNames_) {
      for (auto name = abbreviations_.rbegin(); name != abbreviations_.rend(); ++name) {
        const Term unfolded = substitute(term, {{name->name, name->value}});
        if (!isOversized(unfolded)) term = unfolded;
      }
    } else if (!abbreviations_.empty() && toListString(term).size() > longLabel) {
      for (const Abbreviation& name : abbreviations_) {
        if (name.value.size() > 1) term = replace(term, name.value, Term::name(name.name));
      }
    }
    return term;
  }

  std::vector<std::string> roles_;
  bool unfoldsNames_;
  std::vector<Abbreviation> abbreviations_;
  std::size_t messages_ = 0;
};

}  // namespace

std::vector<RunEntry> outlineRun(const Protocol& protocol, bool unfoldsNames) {
  Outliner outliner(protocol, unfoldsNames);
  const std::vector<RoleCheck> checks = checksOf(protocol);
  std::vector<RunEntry> entries;
  const auto addChecksAfter = [&](std::optional<std::size_t> statement) {
    for (const RoleCheck& check : checks) {
      if (check.after != statement) continue;
      entries.push_back(
          {RunEntry::Kind::Note, statement.value_or(0), check.role, check.role, 0, "checks", check.condition});
    }
  };
  if (!protocol.statements.empty()) addChecksAfter(std::nullopt);
  for (std::size_t i = 0; i < protocol.statements.size(); ++i) {
    if (std::optional<RunEntry> entry = outliner.entryFor(protocol.statements[i])) {
      entry->statement = i;
      entries.push_back(*entry);
    }
    addChecksAfter(i);
  }
  return entries;
}

std::string parametersOf(const Protocol& protocol) {
  const std::string functions = protocol.functions.empty() ? "" : "(" + join(protocol.functions, ", ") + ")";
  return (protocol.roleNames.empty() ? "" : "[" + join(protocol.roleNames, ", ") + "]") + functions;
}

}  // namespace pedigree::gui

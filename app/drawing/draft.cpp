#include "app/drawing/draft.h"

#include <algorithm>

#include "core/notation/reader.h"

namespace pedigree::gui {
namespace {

constexpr const char* blankName = "_";
constexpr std::string_view draftMark = "# draft: ";

bool hasDraftComment(const Statement& statement) {
  return !statement.margin.above.empty() && statement.margin.above.back().starts_with(draftMark);
}

// Only an authentication guard has more than terms in its label.
bool readLabel(Message& message, const std::string& label, Diagnostics& problems) {
  if (message.guard != Guard::Authentication) {
    const std::optional<Term> term = readTerms(label, problems);
    if (term) message.content = *term;
    return term.has_value();
  }
  const std::optional<Statement> read = readStatement("A ~> B: authenticate " + label, problems);
  if (!read) return false;
  message.content = std::get<Message>(read->content).content;
  message.proviso = std::get<Message>(read->content).proviso;
  return true;
}

}  // namespace

std::optional<std::string> draftOf(const Statement& statement) {
  const auto* message = std::get_if<Message>(&statement.content);
  if (message == nullptr || message->content != Term::name(blankName)) return std::nullopt;
  return hasDraftComment(statement) ? statement.margin.above.back().substr(draftMark.size()) : "";
}

std::string setLabel(Statement& statement, const std::string& label) {
  if (hasDraftComment(statement)) statement.margin.above.pop_back();
  auto& message = std::get<Message>(statement.content);
  message.content = Term::name(blankName);
  message.proviso = {};
  if (label.find_first_not_of(' ') == std::string::npos) return "type what is sent";
  Diagnostics problems;
  if (readLabel(message, label, problems)) return "";
  std::string comment = std::string(draftMark) + label;
  std::ranges::replace(comment, '\n', ' ');
  statement.margin.above.push_back(comment);
  return problems.front().message;
}

}  // namespace pedigree::gui

// Adds or changes one line of the shown protocol's spec: an assertion, a declaration or a goal.
#pragma once

#include <QMenu>

#include "app/window/session/session.h"

namespace pedigree::gui {

// `keyword` is as in the notation: "goal", "assume", "axiom", "lemma", "conjecture", "function" or "predicate".
void addSpecLine(Session& session, QWidget* parent, const QString& keyword);
// A goal with `each` or `never`.
void addStepGoal(Session& session, QWidget* parent);
// `statement` is an index into the shown definition.
void editSpecLine(Session& session, QWidget* parent, std::size_t statement);

void fillSpecMenu(QMenu& menu, Session& session, QWidget* parent);

// The first error of a preview that the document does not have already; empty if there is none.
std::string newErrorIn(const Library& preview, const Document& document);

}  // namespace pedigree::gui

// Derives a protocol from others, by an instance or a rule, with a preview of the result.
#pragma once

#include <QMenu>

#include "app/window/session/session.h"

namespace pedigree::gui {

// An empty `rule` makes an instance. Parents that the rule needs beyond `parents` are chosen in the form.
void deriveProtocol(Session& session, QWidget* parent, const std::string& rule,
                    const std::vector<std::string>& parents);
// Opens the form on the step that made the shown protocol.
void editStep(Session& session, QWidget* parent);

// The steps that take one parent or more, or exactly these if there are several.
void fillDeriveMenu(QMenu& menu, Session& session, QWidget* parent, const std::vector<std::string>& parents);

}  // namespace pedigree::gui

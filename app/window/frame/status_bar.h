// The latest news, and while proving is under way its progress and the Cancel button.
#pragma once

#include <QStatusBar>

#include "app/window/session/session.h"

namespace pedigree::gui {

class StatusBar : public QStatusBar {
 public:
  explicit StatusBar(Session& session);
};

}  // namespace pedigree::gui

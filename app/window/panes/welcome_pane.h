// The welcome page: how to start, the library's lessons and the recent files.
#pragma once

#include <QTextBrowser>

#include "app/window/widgets/pane.h"

namespace pedigree::gui {

class WelcomePane : public Pane {
 public:
  Signal<> newWanted;
  Signal<> openWanted;

  explicit WelcomePane(Session& session);

 protected:
  void refresh() override;

 private:
  QString link(const QString& text, std::function<void()> act);

  QTextBrowser* page_;
  std::vector<std::function<void()>> acts_;  // a link's address is its index
};

}  // namespace pedigree::gui

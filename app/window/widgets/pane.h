// A widget that shows something of the session. However many signals come, it refreshes once, when the window is idle,
// and while it is out of sight not at all.
#pragma once

#include <QEvent>
#include <QTimer>
#include <QWidget>

#include "app/window/session/session.h"

namespace pedigree::gui {

// A dock behind another's tab still counts as visible, but lies outside the window.
inline bool isInSight(const QWidget& widget) {
  return widget.isVisible() &&
         widget.window()->rect().intersects({widget.mapTo(widget.window(), QPoint()), widget.size()});
}

class Pane : public QWidget {
 public:
  // `parts` are those of the document that it shows.
  Pane(Session& session, const QString& name, Change::Parts parts = Change::subject) : session_(&session) {
    setAccessibleName(name);
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, [this] {
      isBehind_ = !isInSight(*this) && !mattersUnseen();
      if (!isBehind_) refresh();
    });
    session.document().changed.connect(this, [this, parts](const Change& change) {
      if (change.touches(parts)) refreshSoon();
    });
    refreshSoon();
  }

  // For when the pane has come into sight.
  void catchUp() {
    if (isBehind_) refreshSoon();
  }

 protected:
  virtual void refresh() = 0;
  [[nodiscard]] virtual bool mattersUnseen() const { return false; }
  void refreshSoon() { timer_.start(0); }
  void follow(Signal<>& signal) {
    signal.connect(this, [this] { refreshSoon(); });
  }

  void showEvent(QShowEvent* /*event*/) override { catchUp(); }
  void resizeEvent(QResizeEvent* /*event*/) override { catchUp(); }
  // Rich text holds the colours of the theme that it was made in.
  void changeEvent(QEvent* event) override {
    if (event->type() == QEvent::PaletteChange) refreshSoon();
  }

  [[nodiscard]] Session& session() const { return *session_; }
  [[nodiscard]] Document& document() const { return session_->document(); }

 private:
  Session* session_;
  QTimer timer_;
  bool isBehind_ = false;
};

}  // namespace pedigree::gui

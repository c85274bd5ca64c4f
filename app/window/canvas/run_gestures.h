// What a drag does in the drawing of a run: one gesture for each thing that can be gripped.
#pragma once

#include <memory>

#include "app/window/canvas/run_geometry.h"
#include "app/window/session/session.h"

namespace pedigree::gui {

class Gesture {
 public:
  struct Outlook {
    Picture feedback;
    std::string refusal;  // why letting go here would do nothing
  };

  virtual ~Gesture() = default;

  [[nodiscard]] virtual Outlook lookAt(QPointF point) const = 0;
  // Called only where nothing is refused. Returns whether it added something that now needs a label.
  virtual bool drop(QPointF point) = 0;
};

// The chart must stay as it is for as long as the gesture lasts.
std::unique_ptr<Gesture> beginGesture(Session& session, const RunChart& chart, const Hit& grip, QPointF start);

}  // namespace pedigree::gui

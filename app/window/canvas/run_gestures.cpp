#include "app/window/canvas/run_gestures.h"

#include "app/window/canvas/run_commands.h"

namespace pedigree::gui {
namespace {

constexpr double snapReach = 45;

struct Grip {
  Session* session;
  const RunChart* chart;
  Hit hit;
  QPointF start;

  [[nodiscard]] const Protocol& protocol() const { return *session->document().shown(); }
  [[nodiscard]] std::string obstacle() const { return session->document().obstacleToDrawing(); }
  [[nodiscard]] std::size_t insertion(double y) const { return insertionAt(*chart, protocol().statements, y); }
};

// An arrow with one end on the lifeline `fixed`, and the other at the pointer.
Gesture::Outlook looseArrow(const Grip& grip, std::size_t fixed, double y, QPointF point, bool isTipLoose) {
  const std::optional<std::size_t> loose = lifelineNear(*grip.chart, point.x(), snapReach);
  Gesture::Outlook outlook{.refusal = grip.obstacle()};
  if (outlook.refusal.empty() && loose == fixed) outlook.refusal = "A role cannot send a message to itself.";
  if (outlook.refusal.empty() && !loose) outlook.refusal = "A message ends on another role's lifeline.";
  const QPointF anchor(lifelineAt(*grip.chart, fixed), y);
  const QPointF end = loose && outlook.refusal.empty() ? QPointF(lifelineAt(*grip.chart, *loose), y) : point;
  addArrow(outlook.feedback, isTipLoose ? QLineF(anchor, end) : QLineF(end, anchor),
           outlook.refusal.empty() ? Ink::Accent : Ink::Faint, !outlook.refusal.empty());
  return outlook;
}

class DrawMessage : public Gesture {
 public:
  explicit DrawMessage(const Grip& grip) : grip_(grip) {}

  [[nodiscard]] Outlook lookAt(QPointF point) const override {
    return looseArrow(grip_, grip_.hit.index, grip_.start.y(), point, true);
  }

  bool drop(QPointF point) override {
    const Point from{grip_.hit.index, grip_.insertion(grip_.start.y())};
    return addMessage(*grip_.session, from, lifelineNear(*grip_.chart, point.x(), snapReach).value());
  }

 private:
  Grip grip_;
};

class DrawAgreement : public Gesture {
 public:
  explicit DrawAgreement(const Grip& grip) : grip_(grip) {}

  [[nodiscard]] Outlook lookAt(QPointF point) const override {
    Outlook outlook{.refusal = grip_.obstacle()};
    const std::optional<std::size_t> target = headAt(*grip_.chart, point);
    if (outlook.refusal.empty() && target.value_or(grip_.hit.index) == grip_.hit.index)
      outlook.refusal = "An agreement ends on the role that gets the guarantee.";
    addArrow(outlook.feedback, {grip_.start, point}, outlook.refusal.empty() ? Ink::Accent : Ink::Faint,
             !outlook.refusal.empty());
    return outlook;
  }

  bool drop(QPointF point) override {
    return addMessage(*grip_.session, {grip_.hit.index}, headAt(*grip_.chart, point).value());
  }

 private:
  Grip grip_;
};

class MoveEnd : public Gesture {
 public:
  explicit MoveEnd(const Grip& grip) : grip_(grip), arrow_(rowOf(*grip.chart, grip.hit.index)->arrow) {}

  [[nodiscard]] Outlook lookAt(QPointF point) const override {
    return looseArrow(grip_, fixed(), arrow_.y1(), point, isTip());
  }

  bool drop(QPointF point) override {
    const std::string still = grip_.protocol().roleNames[fixed()];
    const std::string moved = grip_.protocol().roleNames[lifelineNear(*grip_.chart, point.x(), snapReach).value()];
    retarget(*grip_.session, grip_.hit.index, isTip() ? still : moved, isTip() ? moved : still);
    return false;
  }

 private:
  [[nodiscard]] bool isTip() const { return grip_.hit.kind == Hit::Kind::Tip; }
  [[nodiscard]] std::size_t fixed() const {
    return lifelineNear(*grip_.chart, isTip() ? arrow_.x1() : arrow_.x2(), 1).value();
  }

  Grip grip_;
  QLineF arrow_;
};

class MoveRows : public Gesture {
 public:
  explicit MoveRows(const Grip& grip) : grip_(grip) {}

  [[nodiscard]] Outlook lookAt(QPointF point) const override {
    Outlook outlook{.refusal = grip_.obstacle()};
    const double y = heightBefore(*grip_.chart, grip_.insertion(point.y()));
    const double left = grip_.chart->layout.heads.empty() ? 0 : grip_.chart->layout.heads.front().left();
    if (outlook.refusal.empty())
      addLine(outlook.feedback, {left, y, newRoleBox(*grip_.chart).left(), y}, Ink::Accent, 2);
    for (const std::size_t statement : grip_.session->selection().statements) {
      const QRectF box = extentOf(*grip_.chart, statement).value_or(QRectF());
      addBox(outlook.feedback, box.translated(0, point.y() - grip_.start.y()), Ink::Faint, Ink::None);
    }
    return outlook;
  }

  bool drop(QPointF point) override {
    moveSelection(*grip_.session, grip_.insertion(point.y()));
    return false;
  }

 private:
  Grip grip_;
};

class MoveHead : public Gesture {
 public:
  explicit MoveHead(const Grip& grip) : grip_(grip) {}

  [[nodiscard]] Outlook lookAt(QPointF point) const override {
    Outlook outlook{.refusal = grip_.obstacle()};
    const std::vector<QRectF>& heads = grip_.chart->layout.heads;
    addBox(outlook.feedback, heads[grip_.hit.index].translated(point.x() - grip_.start.x(), 0), Ink::Faint, Ink::None);
    addBox(outlook.feedback, heads[target(point)].adjusted(-4, -4, 4, 4), Ink::Accent, Ink::None, 9);
    return outlook;
  }

  bool drop(QPointF point) override {
    moveLifeline(*grip_.session, grip_.hit.index, target(point));
    return false;
  }

 private:
  [[nodiscard]] std::size_t target(QPointF point) const { return lifelineNear(*grip_.chart, point.x(), 1e9).value(); }

  Grip grip_;
};

class SelectArea : public Gesture {
 public:
  explicit SelectArea(const Grip& grip) : grip_(grip) {}

  [[nodiscard]] Outlook lookAt(QPointF point) const override {
    Outlook outlook;
    addBox(outlook.feedback, QRectF(grip_.start, point).normalized(), Ink::Accent, Ink::None, 0);
    return outlook;
  }

  bool drop(QPointF point) override {
    const QRectF area = QRectF(grip_.start, point).normalized();
    Selection selection{grip_.session->selection().statements};
    for (std::size_t i = 0; i < grip_.protocol().statements.size(); ++i) {
      if (extentOf(*grip_.chart, i).value_or(QRectF()).intersects(area)) selection.statements.insert(i);
    }
    grip_.session->select(selection);
    return false;
  }

 private:
  Grip grip_;
};

}  // namespace

std::unique_ptr<Gesture> beginGesture(Session& session, const RunChart& chart, const Hit& grip, QPointF start) {
  const Grip held{&session, &chart, grip, start};
  if (chart.isGraph && grip.kind == Hit::Kind::Head) return std::make_unique<DrawAgreement>(held);
  if (chart.isGraph) return std::make_unique<SelectArea>(held);
  switch (grip.kind) {
    case Hit::Kind::Lifeline:
      return std::make_unique<DrawMessage>(held);
    case Hit::Kind::Tail:
    case Hit::Kind::Tip:
      return std::make_unique<MoveEnd>(held);
    case Hit::Kind::Label:
      return std::make_unique<MoveRows>(held);
    case Hit::Kind::Head:
      return std::make_unique<MoveHead>(held);
    default:
      return std::make_unique<SelectArea>(held);
  }
}

}  // namespace pedigree::gui

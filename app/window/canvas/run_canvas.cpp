#include "app/window/canvas/run_canvas.h"

#include <QApplication>
#include <QKeyEvent>
#include <algorithm>

#include "app/drawing/typeset.h"
#include "app/window/canvas/run_commands.h"
#include "app/window/canvas/run_menu.h"
#include "app/window/widgets/qt_text.h"
#include "core/derivation/editing/narration.h"
#include "core/notation/writer.h"
#include "core/protocol/level.h"

namespace pedigree::gui {
namespace {

void addDot(Picture& picture, QPointF centre, double radius, Ink stroke, Ink fill) {
  addBox(picture, {centre - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius)}, stroke, fill, radius);
}

std::string nextStepFor(const Protocol& protocol) {
  if (protocol.roleNames.size() < 2) return "Click + role to add the participants.";
  if (levelOf(protocol.statements) == Level::Requirements) {
    return statementsOf<StatedGoal>(protocol.statements).empty()
               ? "Drag from a role to the one that is to agree with it. Right-click a role to give it a value."
               : "";
  }
  if (!statementsOf<Message>(protocol.statements).empty()) return "";
  return "Drag from one lifeline to another to send a message. Double-click a lifeline to make a fresh value there.";
}

// Adds what only the screen shows: the button for another role, and advice for an empty drawing.
void addInvitations(Picture& picture, const RunChart& chart, const Protocol& protocol) {
  const QRectF button = newRoleBox(chart);
  addBox(picture, button, Ink::Rule, Ink::None);
  std::get<Figure>(picture.marks.back()).isDashed = true;
  placeCentred(picture, typeset(prose("+ role", Ink::Faint)), button.center());
  const Picture advice = typeset(prose(nextStepFor(protocol), Ink::Faint), std::max(150.0, picture.size.width()));
  picture.size = picture.size.expandedTo({button.right() + 8, button.bottom() + 16});
  place(picture, advice, {chart.layout.title.center().x() - advice.size.width() / 2, picture.size.height()});
  picture.size.rheight() += advice.size.height() + 8;
}

Qt::CursorShape cursorFor(const Hit& hit) {
  if (hit.kind == Hit::Kind::Lifeline) return Qt::CrossCursor;
  if (hit.kind == Hit::Kind::NewRole) return Qt::PointingHandCursor;
  return hit.kind == Hit::Kind::Tail || hit.kind == Hit::Kind::Tip ? Qt::SizeHorCursor : Qt::ArrowCursor;
}

}  // namespace

RunCanvas::RunCanvas(Session& session)
    : PictureView("Drawing"), session_(&session), editor_(new LabelEditor(session, viewport())) {
  session.document().changed.connect(this, [this](const Change& change) {
    if (change.touches(Change::subject | Change::diagnostics)) refresh();
  });
  session.selectionChanged.connect(this, [this] { followSelection(); });
  session.spotlightMoved.connect(this, [this] {
    for (const QPointF action : litActions()) reveal({action - QPointF(20, 20), QSizeF(40, 40)});
    viewport()->update();
  });
  editor_->closed.connect(this, [this] {
    if (std::exchange(editedStatement_, std::nullopt)) refresh();
    viewport()->update();
  });
  refresh();
}

void RunCanvas::setUnfoldsNames(bool unfolds) {
  unfoldsNames_ = unfolds;
  refresh();
}

void RunCanvas::refresh() {
  endGesture();
  hovered_ = {};
  const Document& document = session_->document();
  const Protocol* protocol = document.shown();
  if (protocol == nullptr) {
    chart_ = {};
    setPicture(framed(typeset(prose(document.obstacleToSpec(), Ink::Faint), 300), {20, 60}, {}, {}));
    return;
  }
  const double tail = protocol->statements.empty() && !protocol->roleNames.empty() ? 130 : 44;
  std::map<std::size_t, std::string> errors = errorsByStatement(*protocol, document.library().diagnostics);
  if (editedStatement_) errors.erase(*editedStatement_);
  chart_ = drawRun(*protocol, {.unfoldsNames = unfoldsNames_, .errors = errors, .tail = isDrawable() ? tail : 24});
  Picture shown = std::move(chart_.layout.picture);
  if (isDrawable()) addInvitations(shown, chart_, *protocol);
  setPicture(std::move(shown));
  if (std::exchange(drawn_, protocol->name) == protocol->name) return;
  resetZoom();
  reveal(chart_.layout.title);
}

void RunCanvas::followSelection() {
  const Selection& selection = session_->selection();
  const Protocol* protocol = session_->document().shown();
  std::string description;
  if (selection.role) description = "Role " + protocol->roleNames[*selection.role];
  if (selection.point) description = "A point on the lifeline of " + protocol->roleNames[selection.point->role];
  for (const std::size_t index : selection.statements) description += toString(protocol->statements[index]) + ". ";
  setAccessibleDescription(toQt(description));
  if (selection.statements.size() == 1 && !pressed_) {
    if (const std::optional<QRectF> box = labelBox(chart_, *selection.statements.begin())) reveal(*box);
  }
  if (selection.point && !pressed_)
    reveal({lifelineAt(chart_, selection.point->role) - 8, heightBefore(chart_, selection.point->before) - 8, 16, 16});
  viewport()->update();
}

std::vector<QPointF> RunCanvas::litActions() const {
  std::vector<QPointF> actions;
  const Protocol* protocol = session_->document().shown();
  std::size_t number = 0;
  for (std::size_t i = 0; protocol != nullptr && i < protocol->statements.size(); ++i) {
    const auto* message = std::get_if<Message>(&protocol->statements[i].content);
    if (message == nullptr) continue;
    const std::string label = std::to_string(++number);
    for (const ProofStep::Mark& mark : session_->spotlight().marks) {
      const SequenceChart::Row* row = mark.message == label ? rowOf(chart_, i) : nullptr;
      if (row != nullptr) actions.push_back(mark.role == message->from ? row->arrow.p1() : row->arrow.p2());
    }
  }
  return actions;
}

Picture RunCanvas::underlay() const {
  Picture layer;
  const Selection& selection = session_->selection();
  for (const std::size_t statement : selection.statements) {
    const QRectF box = extentOf(chart_, statement).value_or(QRectF());
    if (!box.isNull()) addBox(layer, box.adjusted(-5, -3, 5, 3), Ink::None, Ink::AccentWash);
  }
  if (selection.role) addBox(layer, chart_.layout.heads[*selection.role].adjusted(-4, -4, 4, 4), Ink::Accent, {}, 9);
  for (const QPointF action : litActions()) addDot(layer, action, 14, Ink::Caution, Ink::CautionWash);
  return layer;
}

Picture RunCanvas::overlay() const {
  Picture layer = outlook_.feedback;
  const Selection& selection = session_->selection();
  if (editor_->isOpen()) addBox(layer, edited_.adjusted(-1, -1, 1, 1), Ink::None, Ink::Paper, 0);
  if (selection.point) {
    const QPointF point(lifelineAt(chart_, selection.point->role), heightBefore(chart_, selection.point->before));
    addDot(layer, point, 5, Ink::Paper, Ink::Accent);
  }
  const auto* row = selection.statements.size() == 1 ? rowOf(chart_, *selection.statements.begin()) : nullptr;
  if (row != nullptr && !row->arrow.isNull() && isDrawable()) {
    addDot(layer, row->arrow.p1(), 3.5, Ink::Accent, Ink::Paper);
    addDot(layer, row->arrow.p2(), 3.5, Ink::Accent, Ink::Paper);
  }
  if (hovered_.kind == Hit::Kind::Lifeline && !gesture_) {
    addDot(layer, {lifelineAt(chart_, hovered_.index), pointer_.y()}, 4, Ink::Accent, Ink::Paper);
  }
  if (!outlook_.refusal.empty()) addCallout(layer, outlook_.refusal, pointer_, Ink::Bad, Ink::BadWash);
  return layer;
}

void RunCanvas::viewMoved() {
  if (editor_->isOpen()) editor_->cover(QRect(toView(edited_.topLeft()), toView(edited_.bottomRight())));
}

void RunCanvas::openLabel(Label label, const QRectF& box, const std::string& group) {
  edited_ = box;
  reveal(box.adjusted(0, -10, 0, 50));
  editor_->open(std::move(label), group);
  viewMoved();
  viewport()->update();
}

void RunCanvas::editSelection(bool isNew) {
  const Selection& selection = session_->selection();
  const Document& document = session_->document();
  if (!selection.role && selection.statements.empty()) return;
  if (!ownsSelection(*session_)) return;
  const std::string group = isNew ? groupOfLastEdit(*session_) : "";
  if (selection.role) {
    openLabel(roleLabel(document, *selection.role), chart_.layout.heads[*selection.role], group);
    return;
  }
  const std::size_t statement = *selection.statements.begin();
  if (errorsByStatement(*document.shown(), document.diagnostics()).contains(statement)) {
    editedStatement_ = statement;
    refresh();
  }
  if (const std::optional<QRectF> box = labelBox(chart_, statement))
    openLabel(statementLabel(document, statement, isNew), *box, group);
}

void RunCanvas::editTitle() {
  if (!session_->isFreeOf(session_->document().obstacleToSpec())) return;
  openLabel(titleLabel(session_->document()), chart_.layout.title, "");
}

Hit RunCanvas::hitUnder(QPointF inView) const {
  if (session_->document().shown() == nullptr) return {};
  const Hit hit =
      hitAt(chart_, toPicture(inView), isDrawable() ? session_->selection().statements : std::set<std::size_t>());
  return hit.kind == Hit::Kind::NewRole && !isDrawable() ? Hit() : hit;
}

void RunCanvas::selectHit(const Hit& hit, QPointF point, Qt::KeyboardModifiers modifiers) {
  std::set<std::size_t> statements = session_->selection().statements;
  const std::vector<Statement>& all = session_->document().shown()->statements;
  if (hit.kind == Hit::Kind::Head) {
    session_->select({.role = hit.index});
  } else if (hit.kind == Hit::Kind::Lifeline) {
    session_->select({.point = Point{hit.index, insertionAt(chart_, all, point.y())}});
  } else if (hit.kind == Hit::Kind::Label && modifiers.testFlag(Qt::ControlModifier)) {
    if (statements.erase(hit.index) == 0) statements.insert(hit.index);
    session_->select({statements});
  } else if (hit.kind == Hit::Kind::Label && modifiers.testFlag(Qt::ShiftModifier)) {
    statements.insert(hit.index);
    for (const std::size_t row : chart_.rows) {
      if (row > *statements.begin() && row < *statements.rbegin()) statements.insert(row);
    }
    session_->select({statements});
  } else if (hit.kind == Hit::Kind::Label && !statements.contains(hit.index)) {
    session_->select({{hit.index}});
  } else if (hit.kind == Hit::Kind::Nothing && modifiers == Qt::NoModifier) {
    session_->select({});
  }
}

void RunCanvas::mousePressEvent(QMouseEvent* event) {
  session_->settling();
  if (event->button() == Qt::MiddleButton) PictureView::mousePressEvent(event);
  if (event->button() != Qt::LeftButton || session_->document().shown() == nullptr) return;
  pressed_ = hitUnder(event->position());
  pressPoint_ = toPicture(event->position());
  // A press on a lifeline may be the start of a message.
  if (pressed_->kind != Hit::Kind::Lifeline) selectHit(*pressed_, pressPoint_, event->modifiers());
}

void RunCanvas::mouseMoveEvent(QMouseEvent* event) {
  PictureView::mouseMoveEvent(event);
  pointer_ = toPicture(event->position());
  if (pressed_ && !gesture_ && QLineF(pressPoint_, pointer_).length() * zoom() >= QApplication::startDragDistance()) {
    gesture_ = beginGesture(*session_, chart_, *pressed_, pressPoint_);
  }
  if (gesture_) {
    outlook_ = gesture_->lookAt(pointer_);
    viewport()->setCursor(outlook_.refusal.empty() ? Qt::ArrowCursor : Qt::ForbiddenCursor);
    reveal({pointer_, QSizeF(1, 1)});
  } else if (event->buttons() == Qt::NoButton) {
    const Hit before = std::exchange(hovered_, hitUnder(event->position()));
    viewport()->setCursor(cursorFor(hovered_));
    if (before.kind != Hit::Kind::Lifeline && hovered_.kind != Hit::Kind::Lifeline) return;
  }
  viewport()->update();
}

void RunCanvas::endGesture() {
  pressed_.reset();
  gesture_.reset();
  outlook_ = {};
  viewport()->update();
}

void RunCanvas::mouseReleaseEvent(QMouseEvent* event) {
  PictureView::mouseReleaseEvent(event);
  if (event->button() != Qt::LeftButton || !pressed_) return;
  const Hit hit = *pressed_;
  const QPointF point = toPicture(event->position());
  const std::unique_ptr<Gesture> gesture = std::move(gesture_);
  endGesture();
  bool isAdded = false;
  if (gesture) {
    const std::string reason = gesture->lookAt(point).refusal;
    if (!reason.empty()) session_->said(reason);
    isAdded = reason.empty() && gesture->drop(point);
  } else if (hit.kind == Hit::Kind::Lifeline) {
    selectHit(hit, point, {});
  } else if (hit.kind == Hit::Kind::NewRole) {
    isAdded = addRole(*session_);
  } else if (hit.kind == Hit::Kind::Label && event->modifiers() == Qt::NoModifier) {
    session_->select({{hit.index}});
  }
  if (isAdded) editSelection(true);
}

void RunCanvas::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton || editor_->isOpen() || session_->document().shown() == nullptr) return;
  const Hit hit = hitUnder(event->position());
  selectHit(hit, toPicture(event->position()), {});
  if (hit.kind == Hit::Kind::Title) {
    editTitle();
  } else if (const std::optional<Point> point = session_->selection().point; point && hit.kind == Hit::Kind::Lifeline) {
    if (addValue(*session_, *point)) editSelection(true);
  } else {
    editSelection();
  }
}

void RunCanvas::stepVertically(int direction, bool extends) {
  const Selection selection = session_->selection();
  std::vector<std::size_t> stops = chart_.rows;
  if (selection.point) {
    stops.push_back(endOfDrawing(session_->document().shown()->statements));
    const auto at = std::min(std::ranges::lower_bound(stops, selection.point->before) - stops.begin() + direction,
                             std::ssize(stops) - 1);
    session_->select(at < 0 ? Selection{.role = selection.point->role}
                            : Selection{.point = Point{selection.point->role, stops[static_cast<std::size_t>(at)]}});
    return;
  }
  stops.insert(stops.end(), chart_.footnotes.begin(), chart_.footnotes.end());
  if (direction < 0) std::ranges::reverse(stops);
  const auto isSelected = [&](std::size_t stop) { return selection.statements.contains(stop); };
  const auto next = std::find_if(stops.rbegin(), stops.rend(), isSelected).base();
  if (next != stops.end()) {
    Selection moved{extends ? selection.statements : std::set<std::size_t>()};
    moved.statements.insert(*next);
    session_->select(moved);
  }
}

void RunCanvas::stepSideways(int direction) {
  const Selection selection = session_->selection();
  std::optional<Point> point = insertionPoint(*session_);
  if (!point) return;
  const auto beside = [&](std::size_t role) {
    return static_cast<std::size_t>(
        std::clamp(static_cast<int>(role) + direction, 0, static_cast<int>(chart_.layout.heads.size()) - 1));
  };
  if (selection.point) point->role = beside(point->role);
  const Selection first = chart_.isGraph ? Selection{.role = 0} : Selection{.point = point};
  session_->select(selection.role ? Selection{.role = beside(*selection.role)} : first);
}

void RunCanvas::keyPressEvent(QKeyEvent* event) {
  const int key = event->key();
  const int direction = key == Qt::Key_Up || key == Qt::Key_Left ? -1 : 1;
  const bool isVertical = key == Qt::Key_Up || key == Qt::Key_Down;
  const bool isArrow = isVertical || key == Qt::Key_Left || key == Qt::Key_Right;
  if (session_->document().shown() == nullptr) return;
  if (isArrow && event->modifiers().testFlag(Qt::AltModifier)) {
    nudgeSelection(*session_, direction);
  } else if (isVertical) {
    stepVertically(direction, event->modifiers().testFlag(Qt::ShiftModifier));
  } else if (isArrow) {
    stepSideways(direction);
  } else if (key == Qt::Key_Return || key == Qt::Key_Enter) {
    editSelection();
  } else if (key == Qt::Key_Delete || key == Qt::Key_Backspace) {
    deleteSelection(*session_);
  } else if (key == Qt::Key_Escape) {
    if (!gesture_) session_->select({});
    endGesture();
  } else {
    PictureView::keyPressEvent(event);
  }
}

void RunCanvas::contextMenuEvent(QContextMenuEvent* event) {
  if (session_->document().shown() == nullptr) return;
  if (event->reason() == QContextMenuEvent::Mouse) selectHit(hitUnder(event->pos()), toPicture(event->pos()), {});
  popUpMenu(this, event->globalPos(), [this](QMenu& menu) { fillRunMenu(menu, *session_, *this); });
}

}  // namespace pedigree::gui

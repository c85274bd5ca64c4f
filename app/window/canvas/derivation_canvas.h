// The derivation graph, in which the user picks, moves, unfolds and derives protocols.
#pragma once

#include <QMenu>
#include <QTimer>

#include "app/drawing/derivation_graph.h"
#include "app/window/session/session.h"
#include "app/window/widgets/picture_view.h"

namespace pedigree::gui {

class DerivationCanvas : public PictureView {
 public:
  explicit DerivationCanvas(Session& session);

  [[nodiscard]] const DerivationGraph& graph() const { return graph_; }
  [[nodiscard]] const GraphStyle& graphStyle() const { return style_; }
  [[nodiscard]] const DerivationGraph::Node* nodeOf(const std::string& protocol) const;
  // Dragging from here derives a child.
  [[nodiscard]] static QPointF knobOf(const DerivationGraph::Node& node);

  // These are about the shown protocol's node.
  void toggleExpanded();
  void toggleFolded();
  void expandSubtree(bool isExpanded);
  void unpinAll();

 protected:
  [[nodiscard]] Picture underlay() const override;
  [[nodiscard]] Picture overlay() const override;

  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;

 private:
  struct Drag {
    std::string protocol;
    bool isFromKnob = false;
    QPointF start;
    QPointF end;
  };

  void follow(const Change& change);
  bool redraw(const std::set<std::size_t>& protocols);
  void refresh();
  void revealShown();
  [[nodiscard]] const DerivationGraph::Node* nodeAt(QPointF point) const;
  [[nodiscard]] bool isFarEnough(const Drag& drag) const;
  void drop(const Drag& drag, QPoint onScreen);
  void stepToward(QPointF direction);
  void fillMenu(QMenu& menu);

  Session* session_;
  GraphStyle style_;
  DerivationGraph graph_;
  std::string revealed_;
  std::optional<Drag> drag_;
  QTimer refresher_;
};

}  // namespace pedigree::gui

#include "app/drawing/authentication_graph.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace pedigree::gui {
namespace {

constexpr double ringMargin = 16;
constexpr double shortestStub = 30;  // of an arrow, between its label and a node
constexpr int curveSteps = 96;

struct Ring {
  std::vector<QRectF> nodes;
  std::vector<QRectF> labels;     // one for each row
  std::vector<QPolygonF> curves;  // likewise; empty for a note
};

QRectF boxAround(QPointF centre, QSizeF size) {
  return {centre - QPointF(size.width(), size.height()) / 2, size};
}

QRectF grown(const QRectF& box, double by) {
  return box.adjusted(-by, -by, by, by);
}

Picture captionOf(const Sequence::Row& row) {
  return framed(stacked({row.label, row.remark}, 0), {4, 2}, {}, {});
}

// From node to node through the label. A Bezier curve, with the label at the parameter `at`.
QPolygonF curveThrough(const QRectF& from, QPointF label, const QRectF& to, double at) {
  const QPointF control = (label - (1 - at) * (1 - at) * from.center() - at * at * to.center()) / (2 * at * (1 - at));
  QPolygonF curve;
  for (int i = 0; i <= curveSteps; ++i) {
    const double t = static_cast<double>(i) / curveSteps;
    const QPointF point = (1 - t) * (1 - t) * from.center() + 2 * t * (1 - t) * control + t * t * to.center();
    if (!grown(from, 4).contains(point) && !grown(to, 2).contains(point)) curve << point;
  }
  return curve;
}

class RingLayout {
 public:
  explicit RingLayout(const Sequence& sequence) : sequence_(&sequence) {
    for (std::size_t i = 0; i < sequence.rows.size(); ++i) {
      const Sequence::Row& row = sequence.rows[i];
      sizes_.push_back(captionOf(row).size);
      bundles_[std::minmax(row.from, row.to)].push_back(i);
    }
  }

  [[nodiscard]] Ring layOut() const {
    constexpr int mostTries = 24;  // With many roles, some arrow always crosses a label.
    Ring ring;
    for (int i = 0; i < mostTries; ++i) {
      // Where chords across the ring meet depends on the number of roles.
      for (const double across : {0.5, 0.36, 0.22}) {
        ring = withRadius(110 + 16 * i, across);
        if (isClear(ring)) return ring;
      }
    }
    return ring;
  }

 private:
  // `across` is how far along its chord the label stands, between roles that are no neighbours.
  [[nodiscard]] Ring withRadius(double radius, double across) const {
    const std::size_t count = sequence_->lifelines.size();
    Ring ring{{}, std::vector<QRectF>(sizes_.size()), std::vector<QPolygonF>(sizes_.size())};
    for (std::size_t role = 0; role < count; ++role) {
      const QPointF bearing = bearingOf(role, count);
      addNode(ring, role, {bearing.x() * radius * 1.25, bearing.y() * radius * 0.8});
    }
    for (const auto& [ends, rows] : bundles_) {
      const std::size_t apart = ends.second - ends.first;
      if (apart > 0) addBundle(ring, ends.first, ends.second, rows, apart == 1 || apart + 1 == count ? 0.5 : across);
    }
    return ring;
  }

  void addNode(Ring& ring, std::size_t role, QPointF centre) const {
    const auto found = bundles_.find({role, role});
    const std::vector<std::size_t> notes = found == bundles_.end() ? std::vector<std::size_t>() : found->second;
    const QSizeF head = sequence_->lifelines[role].head.size + QSizeF(44, 14);
    QSizeF size = head;
    for (const std::size_t note : notes)
      size = {std::max(size.width(), sizes_[note].width() + 12), size.height() + sizes_[note].height()};
    if (!notes.empty()) size.rheight() += 8;
    ring.nodes.push_back(boxAround(centre, size));
    double y = ring.nodes.back().top() + head.height() + 4;
    for (const std::size_t note : notes) {
      ring.labels[note] = {QPointF(centre.x() - sizes_[note].width() / 2, y), sizes_[note]};
      y = ring.labels[note].bottom();
    }
  }

  // The arrows between two roles fan out, so that their labels lie side by side.
  void addBundle(Ring& ring, std::size_t one, std::size_t other, const std::vector<std::size_t>& rows,
                 double at) const {
    const QLineF chord(ring.nodes[one].center(), ring.nodes[other].center());
    const QPointF normal = QPointF(-chord.dy(), chord.dx()) / chord.length();
    const auto breadthOf = [&](std::size_t row) {
      return std::abs(normal.x()) * sizes_[row].width() + std::abs(normal.y()) * sizes_[row].height() + 12;
    };
    double offset = 0;
    for (const std::size_t row : rows) offset -= breadthOf(row) / 2;
    for (const std::size_t row : rows) {
      const QPointF centre = chord.pointAt(at) + normal * (offset + breadthOf(row) / 2);
      offset += breadthOf(row);
      ring.labels[row] = boxAround(centre, sizes_[row]);
      const Sequence::Row& arrow = sequence_->rows[row];
      ring.curves[row] =
          curveThrough(ring.nodes[arrow.from], centre, ring.nodes[arrow.to], arrow.from == one ? at : 1 - at);
    }
  }

  [[nodiscard]] bool isArrow(std::size_t row) const { return sequence_->rows[row].from != sequence_->rows[row].to; }

  [[nodiscard]] bool isClear(const Ring& ring, std::size_t row) const {
    const QRectF& label = ring.labels[row];
    for (std::size_t other = 0; other < ring.labels.size(); ++other) {
      if (other == row) continue;
      const auto isUnder = [&](QPointF point) { return label.contains(point); };
      if (label.intersects(ring.labels[other]) || std::ranges::any_of(ring.curves[other], isUnder)) return false;
    }
    return std::ranges::none_of(ring.nodes,
                                [&](const QRectF& node) { return grown(node, shortestStub).intersects(label); });
  }

  [[nodiscard]] bool isClear(const Ring& ring) const {
    for (std::size_t row = 0; row < ring.labels.size(); ++row) {
      if (isArrow(row) && !isClear(ring, row)) return false;
    }
    return std::ranges::all_of(ring.nodes, [&](const QRectF& node) {
      return std::ranges::count_if(
                 ring.nodes, [&](const QRectF& other) { return grown(node, shortestStub).intersects(other); }) == 1;
    });
  }

  const Sequence* sequence_;
  std::vector<QSizeF> sizes_;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> bundles_;  // the rows of each pair of roles
};

void drawAgreement(Picture& picture, const Sequence::Row& row, const QPolygonF& curve) {
  constexpr qsizetype tip = 3;  // points that the head covers
  if (curve.size() <= 2 * tip) return;
  QPainterPath path;
  path.addPolygon(curve.first(curve.size() - tip + 1));
  picture.marks.emplace_back(Figure{path, row.ink, Ink::None, 1.3});
  addArrow(picture, {curve[curve.size() - tip], curve.last()}, row.ink);
  if (!row.kind.isInjective) return;
  const QPointF along = (curve[tip] - curve.first()) / QLineF(curve.first(), curve[tip]).length();
  const QPointF side(-along.y(), along.x());
  for (const double start : {3.0, 9.0}) {
    QPainterPath tail;
    const QPointF root = curve.first() + along * start;
    tail.addPolygon(QList<QPointF>{root + side * 5, root + along * 7, root - side * 5});
    picture.marks.emplace_back(Figure{tail, row.ink, Ink::None, 1.3});
  }
}

void drawRing(SequenceChart& chart, const Sequence& sequence, const Ring& ring, QPointF shift) {
  for (std::size_t i = 0; i < ring.curves.size(); ++i)
    drawAgreement(chart.picture, sequence.rows[i], ring.curves[i].translated(shift));
  for (std::size_t i = 0; i < ring.nodes.size(); ++i) {
    const Sequence::Lifeline& role = sequence.lifelines[i];
    const QRectF node = chart.heads.emplace_back(ring.nodes[i].translated(shift));
    const QRectF head(node.topLeft(), QSizeF(node.width(), role.head.size.height() + 14));
    addBox(chart.picture, node, role.ink, Ink::None);
    addBox(chart.picture, head, role.ink, role.wash);
    placeCentred(chart.picture, role.head, head.center());
  }
  for (std::size_t i = 0; i < ring.labels.size(); ++i) {
    const QRectF label = ring.labels[i].translated(shift);
    if (!ring.curves[i].empty()) addBox(chart.picture, label, Ink::None, Ink::Paper);
    place(chart.picture, captionOf(sequence.rows[i]), label.topLeft());
    chart.rows.push_back({label, {label.center(), label.center()}, label.top(), label.bottom()});
  }
}

}  // namespace

QPointF bearingOf(std::size_t role, std::size_t roles) {
  const double turn = (0.5 - static_cast<double>(role)) / static_cast<double>(roles);
  const double angle = 2 * std::numbers::pi * (0.25 + turn);
  return {std::cos(angle), std::sin(angle)};
}

SequenceChart layOutAuthenticationGraph(const Sequence& sequence) {
  const Ring ring = RingLayout(sequence).layOut();
  QRectF bounds;
  for (const QRectF& node : ring.nodes) bounds |= node;
  for (const QRectF& label : ring.labels) bounds |= label;
  for (const QPolygonF& curve : ring.curves) bounds |= curve.boundingRect();
  double width = std::max(bounds.width(), sequence.title.size.width());
  for (const Picture& footnote : sequence.footnotes) width = std::max(width, footnote.size.width());
  const double middle = ringMargin + width / 2;

  SequenceChart chart;
  chart.title = boxAround({middle, ringMargin + sequence.title.size.height() / 2}, sequence.title.size);
  chart.top = chart.title.bottom() + (sequence.title.size.isEmpty() ? 0 : ringMargin);
  chart.bottom = chart.top + bounds.height();
  place(chart.picture, sequence.title, chart.title.topLeft());
  drawRing(chart, sequence, ring, {middle - bounds.center().x(), chart.top - bounds.top()});
  addFootnotes(chart, sequence.footnotes);
  chart.picture.size.setWidth(width + 2 * ringMargin);
  return chart;
}

}  // namespace pedigree::gui

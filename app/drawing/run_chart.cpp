#include "app/drawing/run_chart.h"

#include "app/drawing/run_outline.h"
#include "app/drawing/typeset.h"

namespace pedigree::gui {
namespace {

constexpr double footnoteWidth = 440;

Phrase wording(const RunEntry& entry, Ink ink, int size) {
  if (entry.kind == RunEntry::Kind::Message && entry.terms.empty()) return prose("no label yet", Ink::Faint);
  return (entry.keyword.empty() ? Phrase() : prose(entry.keyword + " ", Ink::Faint)) + math(entry.terms, ink, size);
}

Sequence::Row rowFor(const RunEntry& entry, const RunStyle& style) {
  Sequence::Row row{entry.from, entry.to};
  if (style.stressed.contains(entry.statement)) row.ink = style.stress;
  if (const auto error = style.errors.find(entry.statement); error != style.errors.end()) {
    row.ink = Ink::Bad;
    row.remark =
        framed(typeset(prose(error->second, Ink::Bad, smallSize), noteWidth + 40), {6, 3}, Ink::None, Ink::BadWash, 4);
  }
  if (entry.kind == RunEntry::Kind::Message) {
    row.label = typeset(wording(entry, row.ink, termSize), arrowLabelWidth);
    // A frame as well as a colour, for those who cannot tell the colours apart.
    if (style.stressed.contains(entry.statement)) row.label = framed(row.label, {6, 1}, row.ink, Ink::None, 4);
    row.number = typeset(prose(std::to_string(entry.number), Ink::Faint, smallSize));
  } else if (entry.kind == RunEntry::Kind::Note) {
    const Ink edge = row.ink == Ink::Text ? Ink::Rule : row.ink;
    row.label = framed(typeset(wording(entry, row.ink, termSize - 1), noteWidth), {9, 2}, edge, Ink::Panel, 10);
  } else {
    row.label = typeset(wording(entry, row.ink, termSize - 2), footnoteWidth);
  }
  return row;
}

}  // namespace

RunChart drawRun(const Protocol& protocol, const RunStyle& style) {
  Sequence sequence{.tail = style.tail};
  if (style.hasTitle) {
    const Phrase name = prose(protocol.name + " ", Ink::Text, termSize - 1, Face::Bold);
    sequence.title = typeset(name + math(parametersOf(protocol), Ink::Faint), footnoteWidth);
  }
  for (const std::string& role : protocol.roleNames) sequence.lifelines.push_back({typeset(math(role))});
  RunChart chart;
  for (const RunEntry& entry : outlineRun(protocol, style.unfoldsNames)) {
    Sequence::Row row = rowFor(entry, style);
    if (entry.kind == RunEntry::Kind::Footnote) {
      sequence.footnotes.push_back(stacked({row.label, row.remark}, 2));
      chart.footnotes.push_back(entry.statement);
    } else {
      sequence.rows.push_back(std::move(row));
      chart.rows.push_back(entry.statement);
    }
  }
  if (protocol.transitions) {
    const char* const reason = "This model lists transitions and has no roles, so there is no run to draw.";
    sequence.footnotes.push_back(typeset(prose(reason, Ink::Faint), noteWidth + 60));
  }
  chart.layout = layOutSequence(sequence);
  return chart;
}

std::optional<QRectF> labelBox(const RunChart& chart, std::size_t statement) {
  for (std::size_t i = 0; i < chart.rows.size(); ++i) {
    if (chart.rows[i] == statement) return chart.layout.rows[i].label;
  }
  for (std::size_t i = 0; i < chart.footnotes.size(); ++i) {
    if (chart.footnotes[i] == statement) return chart.layout.footnotes[i];
  }
  return std::nullopt;
}

}  // namespace pedigree::gui

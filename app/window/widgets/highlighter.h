// Colours the notation: keywords, comments, texts and built-in functions. It also suits SPDL.
#pragma once

#include <QPlainTextEdit>
#include <QSyntaxHighlighter>

namespace pedigree::gui {

class Highlighter : public QSyntaxHighlighter {
 public:
  using QSyntaxHighlighter::QSyntaxHighlighter;

 protected:
  void highlightBlock(const QString& text) override;
};

// A few lines of highlighted notation in a dialog.
QPlainTextEdit* notationField(const QString& name, const QString& text, int lines);

}  // namespace pedigree::gui

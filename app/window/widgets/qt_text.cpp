#include "app/window/widgets/qt_text.h"

#include <QRegularExpression>
#include <QTextDocumentFragment>

#include "app/drawing/math_text.h"
#include "app/window/widgets/theme.h"

namespace pedigree::gui {
namespace {

// Keeps a key on the line of the brace that it hangs from.
constexpr QChar wordJoiner(0x2060);

}  // namespace

QStringList toQt(const std::vector<std::string>& words) {
  QStringList list;
  for (const std::string& word : words) list << toQt(word);
  return list;
}

QString toMenuText(const std::string& text) {
  return toQt(text).replace('&', "&&");
}

QString toHtml(const std::string& text) {
  return toQt(text).toHtmlEscaped();
}

QString mathHtml(const std::string& notation, int pixelSize) {
  using Kind = MathPiece::Kind;
  QString html;
  QStringList closers;
  for (const MathPiece& piece : readMath(notation)) {
    if (piece.kind == Kind::Lower || piece.kind == Kind::Raise) {
      if (html.endsWith('}')) html += wordJoiner;
      html += piece.kind == Kind::Lower ? "<sub>" : "<sup>";
      closers << (piece.kind == Kind::Lower ? "</sub>" : "</sup>");
    } else if (piece.kind == Kind::Return) {
      html += closers.takeLast();
    } else if (piece.kind == Kind::Space && !closers.isEmpty()) {
      html += "&nbsp;";
    } else {
      html += piece.kind == Kind::Variable ? "<i>" + toHtml(piece.text) + "</i>" : toHtml(piece.text);
    }
  }
  return "<span style=\"font-family: '" + families(Face::Serif).join("', '") +
         "'; font-size: " + QString::number(pixelSize) + "px\">" + html + "</span>";
}

QString propositionHtml(const std::string& formula) {
  constexpr int size = 15;
  // A quoted text is matched only to pass over the words in it. Then come the connectives, the relations and the order.
  static const QRegularExpression word(
      R"("(?:[^"\\]|\\.)*"|\b(forall|exists|not|and|or|implies|iff|knows|henceforth|each|follows|never|assuming)\b|)"
      R"((?<= )((?:says new|sends|receives|says|sees|possesses|originates|is secret among|is among|is honest|at|)"
      R"(marks|own|honest|stage|agent|term|nonce|key)\b)|( <=? ))");
  const QString text = toQt(formula);
  QString html;
  qsizetype done = 0;
  for (const QRegularExpressionMatch& match : word.globalMatch(text)) {
    if (match.lastCapturedIndex() == 0) continue;
    html += mathHtml(text.mid(done, match.capturedStart() - done).toStdString(), size);
    const QString words = match.captured().replace("<=", "≤").toHtmlEscaped();
    html += match.lastCapturedIndex() == 1 ? inked(words, Ink::Accent) : words;
    done = match.capturedEnd();
  }
  return "<div style=\"margin-top: 2px\">" + html + mathHtml(text.mid(done).toStdString(), size) + "</div>";
}

QString codeHtml(const std::string& text) {
  return "<div style=\"white-space: pre-wrap; font-size: 11px; margin-top: 3px; font-family: '" + codeFont().family() +
         "'\">" + toHtml(text) + "</div>";
}

QString inked(const QString& html, Ink ink) {
  return "<span style=\"color: " + colour(ink).name() + "\">" + html + "</span>";
}

QString plainTextOf(const QString& html) {
  return QTextDocumentFragment::fromHtml(html).toPlainText().remove(wordJoiner);
}

std::vector<std::string> splitAtCommas(const QString& text) {
  std::vector<std::string> words;
  for (const QString& word : text.split(',')) {
    if (!word.trimmed().isEmpty()) words.push_back(word.trimmed().toStdString());
  }
  return words;
}

}  // namespace pedigree::gui

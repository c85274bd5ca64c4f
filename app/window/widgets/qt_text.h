// Our strings as Qt's. Whatever a user wrote goes through `toHtml` before it reaches rich text.
#pragma once

#include <QString>
#include <QStringList>
#include <string>
#include <vector>

#include "app/drawing/picture.h"

namespace pedigree::gui {

inline QString toQt(const std::string& text) {
  return QString::fromStdString(text);
}
QStringList toQt(const std::vector<std::string>& words);

// For a menu or a button, which would take '&' to mark a shortcut.
QString toMenuText(const std::string& text);
QString toHtml(const std::string& text);
// The notation with its keys lowered and its exponents raised.
QString mathHtml(const std::string& notation, int pixelSize = 17);
// A formula about stages, to be read as a sentence: its words as prose and its terms as mathematics.
QString propositionHtml(const std::string& formula);
// Keeps line breaks and indentation.
QString codeHtml(const std::string& text);
QString inked(const QString& html, Ink ink);
// For screen readers.
QString plainTextOf(const QString& html);

// "a, b" as two words, without the spaces around them.
std::vector<std::string> splitAtCommas(const QString& text);

}  // namespace pedigree::gui

// The manual: the pages of docs/, compiled into the program.
#pragma once

#include <QWidget>

namespace pedigree::gui {

// `page` is a file name such as "window.md".
void showManual(QWidget* parent, const QString& page);

}  // namespace pedigree::gui

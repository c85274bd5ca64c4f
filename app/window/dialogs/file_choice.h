// Asks for a file or a folder without blocking, and calls back if the user chooses one.
#pragma once

#include <QWidget>
#include <functional>
#include <string>
#include <vector>

namespace pedigree::gui {

using UsePath = std::function<void(const std::string&)>;

// Formats are extensions without their dot.
void chooseFileToOpen(QWidget* parent, const QString& title, const std::vector<std::string>& formats,
                      const UsePath& use);
// A name typed without an extension gets that of the chosen type.
void chooseFileToWrite(QWidget* parent, const QString& title, const std::string& stem,
                       const std::vector<std::string>& formats, const UsePath& use);
void chooseFolder(QWidget* parent, const QString& title, const UsePath& use);

// In lower case.
std::string formatOf(const std::string& path);

}  // namespace pedigree::gui

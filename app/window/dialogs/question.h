// A question that must be answered before work could be lost. It does not block, and Cancel does nothing.
#pragma once

#include <QWidget>
#include <functional>
#include <string>
#include <vector>

namespace pedigree::gui {

struct Answer {
  QString title;
  std::function<void()> act;
  bool losesWork = false;
};

// Return gives the first answer, unless that loses work.
void ask(QWidget* parent, const std::string& question, const std::string& detail, const std::vector<Answer>& answers);

}  // namespace pedigree::gui

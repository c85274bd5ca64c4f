// busy_window FILE: the real window, in which somebody edits, saves and proves until it is killed.
//
// The file's first line is "# edit N". It prints the N that it finds, and then that of each edit that it has finished.
#include <QApplication>
#include <iostream>

#include "app/window/frame/files.h"
#include "app/window/frame/main_window.h"

int main(int argc, char** argv) {
  using namespace pedigree::gui;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  QApplication::setApplicationName("pedigree");
  Session session;
  MainWindow window(session);
  if (argc != 2 || !openFile(session, argv[1])) return 1;
  Document& document = session.document();
  for (int edit = std::stoi(document.text().substr(std::string("# edit ").size()));;) {
    std::cout << edit << '\n' << std::flush;
    // The number is in a message too, so that there is something new to prove.
    const std::string number = std::to_string(++edit);
    std::string text = "# edit " + number + "\nprotocol P[A, B] {\n  A: new n\n  A -> B: {n, \"";
    text += number + "\"}pk(B)\n  goal a: A keeps n secret\n  goal b: B keeps n secret\n}\n";
    document.replaceText(text, "");
    session.verdicts().prove(tasksOf(document.library(), {0}));
    if (edit % 3 == 0) save(session, &window);
    while (edit % 4 == 0 && session.verdicts().isProving()) QApplication::processEvents();
  }
}

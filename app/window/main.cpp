// pedigree-gui [FILE]
#include <QApplication>
#include <QCommandLineParser>
#include <cstdio>

#include "app/window/frame/files.h"
#include "app/window/frame/menus.h"
#include "app/window/widgets/theme.h"

namespace {

// Without a display Qt would abort, with advice about plug-ins.
bool hasDisplay() {
  return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
         !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

}  // namespace

int main(int argc, char** argv) {
  using namespace pedigree::gui;
  const bool canShow = hasDisplay();
  if (!canShow) {  // --help and --version still work.
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_LOGGING_RULES", "*.warning=false");
  }
  const QApplication application(argc, argv);
  QApplication::setOrganizationName("pedigree");
  QApplication::setApplicationName("pedigree");
  QApplication::setApplicationVersion(PEDIGREE_VERSION);
  QApplication::setDesktopFileName("pedigree");
  QCommandLineParser parser;
  parser.setApplicationDescription("Draw, derive and prove security protocols.");
  parser.addHelpOption();
  parser.addVersionOption();
  parser.addPositionalArgument("file", "A .pdg file, a .pedigree workspace, or an .spdl or .taps model.", "[FILE]");
  parser.process(application);
  if (parser.positionalArguments().size() > 1) {
    std::fputs("pedigree-gui: error: the window opens one file at a time\n", stderr);
    return 2;
  }
  if (!canShow) {
    std::fputs("pedigree-gui: error: there is no display; `pedigree prove` and `pedigree export` need none\n", stderr);
    return 3;
  }

  applyTheme(rememberedTheme());
  Session session;
  MainWindow window(session);
  openAtStart(session, parser.positionalArguments().value(0).toStdString());
  window.showOnScreen();
  return QApplication::exec();
}

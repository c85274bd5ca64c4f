// How quickly the window answers. Each measure runs until the window has painted, with the default panes open.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QThread>

#include "app/window/canvas/run_labels.h"
#include "app/window/dialogs/protocol_commands.h"
#include "app/window/frame/files.h"
#include "app/window/frame/main_window.h"
#include "app/window/widgets/theme.h"
#include "core/notation/reader.h"
#include "tests/support/long_protocols.h"

namespace pedigree::gui {
namespace {

// Families of ten: one protocol that is drawn, and a binary tree of instances below it.
std::string manyProtocols(int count) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    if (i % 10 == 0) {
      text += fmt::format(
          "protocol P{0}[A, B] {{\n A: new x\n A -> B: {{\"{0}\", A, x}}pk(B)\n B: new y\n B -> A: {{x, y, B}}pk(A)\n"
          " A -> B: {{y}}pk(B)\n goal kept: B keeps y secret\n goal same: A agrees with B on x, y\n}}\n",
          i);
    } else {
      text += fmt::format("protocol P{}[A, B] = P{}[B, A]\n", i, i - i % 10 + (i % 10 - 1) / 2);
    }
  }
  return text;
}

std::string manyMessages(int count) {
  std::string text = "protocol Long[A, B] {\n A: new x\n";
  for (int i = 0; i < count; ++i)
    text += fmt::format(" {}: {{\"{}\", x, A, B}}k(A, B)\n", i % 2 == 0 ? "A -> B" : "B -> A", i);
  return text + " goal kept: A keeps x secret\n goal same: B agrees injectively with A on x\n}\n";
}

// Every message can be replayed in the place of any other, which keeps the search busy until its time is up.
std::string hardProtocol() {
  std::string text = "protocol Hard[A, B] {\n A: new n0\n";
  for (int i = 1; i <= 12; ++i) {
    const char* sender = i % 2 == 1 ? "A" : "B";
    text +=
        fmt::format(" {0}: new n{1}\n {0} -> {2}: {{n{3}, n{1}}}k(A, B)\n", sender, i, i % 2 == 1 ? "B" : "A", i - 1);
  }
  return text + "}\n";
}

std::string workspaceOf(const QTemporaryDir& folder, const std::string& text) {
  Diagnostics problems;
  std::string path = folder.filePath("benchmark.pedigree").toStdString();
  Workspace::create(path, {readSource(text, problems)}, problems);
  return path;
}

void paintEverything() {
  for (int round = 0; round < 3; ++round) QApplication::processEvents();
}

struct Desk {
  Session session;
  MainWindow window{session};

  explicit Desk(const std::string& path) {
    openFile(session, path);
    window.resize(1280, 800);
    window.show();
    paintEverything();
  }

  void waitForVerdicts() const {
    while (session.verdicts().isProving()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    paintEverything();
  }
};

void openThousandProtocols(benchmark::State& state) {
  const QTemporaryDir folder;
  const std::string path = workspaceOf(folder, manyProtocols(1000));
  if (Desk desk(path); state.range(0) == 1) {
    prove(desk.session, Scope::Everything);
    desk.waitForVerdicts();
  }
  for ([[maybe_unused]] auto iteration : state) {
    Desk desk(path);
    state.counters["nodes"] = static_cast<double>(desk.window.derivationCanvas().graph().nodes.size());
    state.counters["results"] = static_cast<double>(desk.session.verdicts().results().size());
  }
}

// `redrawn_ms` is the time until the new drawing is on the screen; the whole also takes in saving to disk and the other
// panes. The first edit after opening, which checks the whole workspace against the text, is `first_ms`.
void measureEdits(benchmark::State& state, const std::string& text, const std::string& shown,
                  const std::function<void(Session&, int)>& edit) {
  const QTemporaryDir folder;
  Desk desk(workspaceOf(folder, text));
  Document& document = desk.session.document();
  document.show(shown);
  paintEverything();
  int count = 0;
  QElapsedTimer clock;
  const auto elapsed = [&] { return static_cast<double>(clock.nsecsElapsed()) / 1e6; };
  const auto editOnce = [&] {
    clock.start();
    edit(desk.session, count++);
    paintEverything();
  };
  editOnce();
  state.counters["first_ms"] = elapsed();
  double redrawn = 0;
  int saved = 0;
  document.saving.connect(&desk.window, [&] {
    redrawn += elapsed();
    ++saved;
  });
  for ([[maybe_unused]] auto iteration : state) editOnce();
  if (saved != state.iterations() || hasErrors(document.diagnostics())) state.SkipWithError("an edit has failed");
  state.counters["redrawn_ms"] = redrawn / saved;
}

// What the Enter key does to a label.
void relabel(Session& session, int count) {
  const std::string label = fmt::format("{{\"edit {}\", x, A}}k(A, B)", count);
  session.document().apply(statementLabel(session.document(), 1, false).read(label).edit.value());
}

// All later protocols move by a line.
void addOrRemoveMessage(Session& session, int count) {
  session.editShown("Message", [&](Definition& definition) {
    if (count % 2 == 0) definition.statements.push_back({Message{"B", "A", Term::name("x")}});
    if (count % 2 == 1) definition.statements.pop_back();
  });
}

void editAmongFiftyMessages(benchmark::State& state) {
  measureEdits(state, manyMessages(50), "Long", relabel);
}

// The edit is of the root of the middle family, so nine descendants follow it whatever the size of the file.
void editAmongProtocols(benchmark::State& state, void (*edit)(Session&, int)) {
  const auto count = static_cast<int>(state.range(0));
  measureEdits(state, manyProtocols(count), fmt::format("P{}", count / 20 * 10), edit);
}

// From an edit until the Facts pane has followed. `longest_ms` is the longest that the window left its events waiting.
void factsOfLongProtocol(benchmark::State& state) {
  const QTemporaryDir folder;
  Desk desk(workspaceOf(folder, narrations::conversation(160, narrations::Chaining::LastNonce)));
  for (QAction* action : desk.window.findChildren<QAction*>()) {
    if (action->shortcut() == QKeySequence("Alt+5")) action->trigger();
  }
  const QList<QWidget*> widgets = desk.window.findChildren<QWidget*>();
  const QWidget* progress = *std::ranges::find(widgets, QString("Progress of the facts"), &QWidget::accessibleName);
  double longest = 0;
  bool isOff = false;
  for ([[maybe_unused]] auto iteration : state) {
    isOff = !isOff;
    desk.session.editShown("Switch", [&](Definition& definition) {
      if (isOff) definition.statements.push_back({Without{"knowledge"}});
      if (!isOff) definition.statements.pop_back();
    });
    paintEverything();
    if (progress->isHidden()) state.SkipWithError("the Facts pane is not at work");
    while (!progress->isHidden()) {
      QThread::msleep(1);
      QElapsedTimer clock;
      clock.start();
      QApplication::processEvents();
      longest = std::max(longest, static_cast<double>(clock.nsecsElapsed()) / 1e6);
    }
  }
  state.counters["longest_ms"] = longest;
}

void cancelProving(benchmark::State& state) {
  const QTemporaryDir folder;
  Desk desk(workspaceOf(folder, hardProtocol()));
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    prove(desk.session, Scope::Everything);
    QThread::msleep(300);
    paintEverything();
    if (!desk.session.verdicts().isProving()) {
      state.SkipWithError("there was nothing left to cancel");
      break;
    }
    state.ResumeTiming();
    desk.session.verdicts().cancel();
    desk.waitForVerdicts();
  }
}

BENCHMARK(openThousandProtocols)
    ->ArgName("proved")
    ->Arg(0)
    ->Arg(1)
    ->Iterations(3)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();
BENCHMARK(editAmongFiftyMessages)->Iterations(100)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK_CAPTURE(editAmongProtocols, label, relabel)
    ->Arg(10)
    ->Arg(1000)
    ->Iterations(200)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();
BENCHMARK_CAPTURE(editAmongProtocols, line, addOrRemoveMessage)
    ->Arg(10)
    ->Arg(1000)
    ->Iterations(200)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();
BENCHMARK(factsOfLongProtocol)->Iterations(4)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(cancelProving)->Iterations(5)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace pedigree::gui

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const QTemporaryDir home;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "default.warning=false");
  qputenv("XDG_DATA_HOME", home.path().toUtf8());
  qputenv("XDG_CONFIG_HOME", home.path().toUtf8());
  const QApplication application(argc, argv);
  QApplication::setOrganizationName("pedigree");
  pedigree::gui::applyTheme(pedigree::gui::Theme::Light);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

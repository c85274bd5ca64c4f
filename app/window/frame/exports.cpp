#include "app/window/frame/exports.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>

#include "app/drawing/attack_chart.h"
#include "app/drawing/diagram_text.h"
#include "app/drawing/export.h"
#include "app/drawing/image_file.h"
#include "app/drawing/report.h"
#include "app/window/dialogs/file_choice.h"
#include "app/window/widgets/qt_text.h"
#include "core/exchange/protocol_sexp.h"
#include "core/exchange/smt_lib.h"
#include "core/exchange/tptp.h"
#include "core/input/load.h"
#include "core/spdl/writer.h"
#include "core/text/replace_file.h"
#include "core/text/wording.h"

namespace pedigree::gui {
namespace {

struct Product {
  QString title;
  std::string stem;
  std::vector<std::string> formats;
  std::function<std::optional<std::string>(const std::string& format, Diagnostics&)> make;
};

std::string whyNotExportedTo(const std::string& path, const Document& document) {
  if (std::error_code absent; std::filesystem::equivalent(path, document.home().path, absent))
    return "it is the open file";
  return whyNotOverwritten(path, document.imports());
}

std::string leftOutOf(const Document& document) {
  return "without your latest edits, since line " + std::to_string(document.diagnostics().front().place.line) +
         " of the text cannot be read";
}

void writeProduct(Session& session, const Product& product, const std::string& path) {
  Diagnostics problems;
  if (std::ranges::count(product.formats, formatOf(path)) == 0) {
    session.document().refused("Nothing is exported: the extension must be one of " + listInWords(product.formats) +
                               ".");
  } else if (const std::string reason = whyNotExportedTo(path, session.document()); !reason.empty()) {
    session.document().refused("Nothing is exported to " + titleOf(path) + ": " + reason + ".");
  } else if (const auto bytes = product.make(formatOf(path), problems); bytes && replaceFile(path, *bytes, problems)) {
    session.said("Exported " + titleOf(path) + ".");
    if (!session.document().isReadable()) problems.push_back(warningAt({}, leftOutOf(session.document())));
    if (!problems.empty()) session.document().refused("Exported, but " + problems.front().message + ".");
  } else {
    session.document().refused(
        "Nothing is exported: " + (problems.empty() ? "it has changed" : problems.front().message) + ".");
  }
}

void offerProduct(QMenu& menu, Session& session, QWidget* parent, bool isPossible, const Product& product) {
  const auto ask = [&session, parent, product] {
    chooseFileToWrite(parent, "Export " + QString(product.title).remove('&'), product.stem, product.formats,
                      [&session, product](const std::string& path) { writeProduct(session, product, path); });
  };
  menu.addAction(product.title + "…", ask)->setEnabled(isPossible);
}

std::string reportOf(const Session& session, const std::string& title) {
  const Library& library = session.document().library();
  std::map<Task, Result> results;
  for (std::size_t i = 0; i < library.protocols.size(); ++i) {
    for (const Task task : tasksOf(library, {i})) {
      if (const Result* result = session.verdicts().resultOf(task)) results.emplace(task, *result);
    }
  }
  return toHtmlReport(title, library, results);
}

// Both as pixels and as SVG; the program that pastes it takes the one that it knows.
void copyPicture(const Session& session, const Picture& picture) {
  auto* data = new QMimeData;
  data->setImageData(toImage(picture));
  data->setData("image/svg+xml", QByteArray::fromStdString(toSvg(picture)));
  QGuiApplication::clipboard()->setMimeData(data);
  session.said("The picture is on the clipboard.");
  if (!session.document().isReadable())
    session.document().refused("Copied, but " + leftOutOf(session.document()) + ".");
}

}  // namespace

void fillExportMenu(QMenu& menu, Session& session, RunCanvas& run, DerivationCanvas& derivation) {
  const Document& document = session.document();
  const std::string stem = std::filesystem::path(titleOf(document.home().path)).stem().string();
  const std::string& name = document.shownName();
  const bool isShown = document.shown() != nullptr;
  const bool hasRun = isShown && !document.shown()->transitions;
  const auto offer = [&](bool isPossible, const Product& product) {
    offerProduct(menu, session, &run, isPossible, product);
  };
  offer(hasRun, {"&Run", name, runFormats(), [&](const std::string& format, Diagnostics&) {
                   return exportRun(*document.shown(), format, run.unfoldsNames());
                 }});
  offer(session.spotlight().story.has_value(),
        {"&Attack", name + "-attack", attackFormats(),
         [story = session.spotlight().story](const std::string& format, Diagnostics&) {
           return exportAttack(story.value(), format);
         }});
  offer(isShown, {"&Derivation Graph", stem, derivationFormats(), [&](const std::string& format, Diagnostics&) {
                    return exportDerivation(document.library(), derivation.graphStyle(), format);
                  }});
  offer(isShown, {"Re&port", stem, {"html"}, [&session, stem](const std::string&, Diagnostics&) {
                    return reportOf(session, stem);
                  }});
  menu.addSeparator();
  offer(hasRun && document.shown()->isValid,
        {"&Model", name, {"spdl", "sexp"}, [&](const std::string& format, Diagnostics& problems) {
           return format == "sexp" ? writeSexp(*document.shown()) : writeSpdl({document.shown()}, problems);
         }});
  const std::optional<Task> task = session.task();
  const Goal* goal = task ? &document.shown()->goals[task->goal] : nullptr;
  const std::string title = task ? name + "." + goal->name : "";
  offer(task && hasObligation(*document.shown(), *goal),
        {"&Obligation",
         title,
         {"smt2", "tptp"},
         [library = document.sharedLibrary(), task, title](const std::string& format, Diagnostics&) {
           const Protocol& protocol = library->protocols[task.value().protocol];
           const LabelledProblem problem =
               labelledProblem(title, generateObligation(protocol, protocol.goals[task.value().goal]).value());
           return format == "tptp" ? writeTptp(problem) : writeSmtLib(problem);
         }});
}

void fillCopyMenu(QMenu& menu, Session& session, RunCanvas& run, DerivationCanvas& derivation) {
  const Document& document = session.document();
  if (document.shown() == nullptr) return;
  const bool hasRun = !document.shown()->transitions;
  menu.addAction("&Run",
                 [&] {
                   copyPicture(session,
                               drawRun(*document.shown(), {.unfoldsNames = run.unfoldsNames()}).layout.picture);
                 })
      ->setEnabled(hasRun);
  const std::optional<Story>& story = session.spotlight().story;
  menu.addAction("&Attack", [&session, story] { copyPicture(session, drawAttackWithSentences(story.value())); })
      ->setEnabled(story.has_value());
  menu.addAction("&Derivation Graph", [&] { copyPicture(session, derivation.picture()); });
  menu.addSeparator();
  menu.addAction("Run as &TikZ", [&] { QGuiApplication::clipboard()->setText(toQt(toTikz(*document.shown()))); })
      ->setEnabled(hasRun);
  menu.addAction("Run as &Mermaid", [&] { QGuiApplication::clipboard()->setText(toQt(toMermaid(*document.shown()))); })
      ->setEnabled(hasRun);
}

}  // namespace pedigree::gui

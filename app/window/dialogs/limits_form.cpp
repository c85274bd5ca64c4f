#include "app/window/dialogs/limits_form.h"

#include <QActionGroup>
#include <QSettings>
#include <QSpinBox>
#include <algorithm>

#include "app/window/dialogs/form.h"
#include "app/window/widgets/qt_text.h"

namespace pedigree::gui {
namespace {

class LimitsForm : public Form {
 public:
  LimitsForm(Verdicts& verdicts, QWidget* parent) : Form(parent, "Limits of Proving", "OK"), verdicts_(&verdicts) {
    const ProveOptions& options = verdicts.options();
    seconds_ = addNumber("&Seconds for each goal", 1, 86400, static_cast<int>(options.timeLimit));
    runs_ = addNumber("Most &runs", 0, 64, static_cast<int>(options.maxRuns.value_or(0)));
    runs_->setSpecialValueText("any number");
    jobs_ = addNumber("&Threads", 0, 256, static_cast<int>(options.jobs));
    jobs_->setSpecialValueText("one for each core");
    memory_ = addNumber("Mega&bytes of memory", 200, 1'000'000, static_cast<int>(options.memoryLimit));
  }

 protected:
  std::string problem() override { return ""; }  // The fields allow nothing wrong.

  void commit() override {
    ProveOptions options = verdicts_->options();
    options.timeLimit = seconds_->value();
    options.maxRuns = runs_->value() == 0 ? std::nullopt : std::optional(static_cast<std::size_t>(runs_->value()));
    options.jobs = static_cast<std::size_t>(jobs_->value());
    options.memoryLimit = static_cast<std::size_t>(memory_->value());
    useOptions(*verdicts_, options);
  }

 private:
  QSpinBox* addNumber(const QString& label, int least, int most, int value) {
    auto* box = new QSpinBox;
    box->setAccessibleName(QString(label).remove('&'));
    box->setRange(least, most);
    box->setValue(value);
    rows().addRow(label, box);
    return box;
  }

  Verdicts* verdicts_;
  QSpinBox* seconds_ = nullptr;
  QSpinBox* runs_ = nullptr;
  QSpinBox* jobs_ = nullptr;
  QSpinBox* memory_ = nullptr;
};

}  // namespace

void editLimits(Verdicts& verdicts, QWidget* parent) {
  (new LimitsForm(verdicts, parent))->open();
}

void fillMethodMenu(QMenu& menu, Verdicts& verdicts) {
  QActionGroup* group = menu.findChild<QActionGroup*>();
  if (group == nullptr) group = new QActionGroup(&menu);
  const auto offer = [&](const QString& text, std::optional<Method> method, const QString& purpose) {
    QAction* action = menu.addAction(text, [&verdicts, method] {
      ProveOptions options = verdicts.options();
      options.method = method;
      useOptions(verdicts, options);
    });
    action->setToolTip(purpose);
    action->setActionGroup(group);
    action->setCheckable(true);
    action->setChecked(method == verdicts.options().method);
  };
  menu.setToolTipsVisible(true);
  offer("&Any", std::nullopt, "Whichever method settles the goal");
  offer("&First-Order", Method::FirstOrder, "A proof in steps from the axioms, with any assumptions left open");
  offer("&Invariant", Method::Invariant, "A secrecy invariant, which is shown even if the goal does not follow");
  offer("&Search", Method::Search, "Finds an attack, or exhausts every way to one");
}

ProveOptions rememberedOptions() {
  const QSettings settings;
  ProveOptions options;
  options.method = methodNamed(settings.value("proving/method").toString().toStdString());
  options.timeLimit = std::max(1.0, settings.value("proving/seconds", options.timeLimit).toDouble());
  if (const std::size_t runs = settings.value("proving/runs").toUInt(); runs > 0) options.maxRuns = runs;
  options.jobs = settings.value("proving/jobs").toUInt();
  if (const std::size_t megabytes = settings.value("proving/memory").toUInt(); megabytes > 0)
    options.memoryLimit = megabytes;
  options.untyped = settings.value("proving/untyped").toBool();
  return options;
}

void useOptions(Verdicts& verdicts, const ProveOptions& options) {
  QSettings settings;
  settings.setValue("proving/method", options.method ? toQt(toString(*options.method)) : "all");
  settings.setValue("proving/seconds", options.timeLimit);
  settings.setValue("proving/runs", static_cast<uint>(options.maxRuns.value_or(0)));
  settings.setValue("proving/jobs", static_cast<uint>(options.jobs));
  settings.setValue("proving/memory", static_cast<uint>(options.memoryLimit));
  settings.setValue("proving/untyped", options.untyped);
  verdicts.setOptions(options);
}

}  // namespace pedigree::gui

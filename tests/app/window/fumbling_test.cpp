// A user who clicks and presses keys at random, in an order that no other test thinks of.
#include <random>

#include "app/window/widgets/pane.h"
#include "tests/app/window/user.h"

namespace pedigree::gui {
namespace {

class Fumbling : public User {
 protected:
  int below(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }

  template <typename Choices>
  auto oneOf(const Choices& choices) {
    return *std::next(choices.begin(), below(static_cast<int>(choices.size())));
  }

  QPoint somewhereIn(QWidget* target) {
    if (target == &canvas() && document().shown() != nullptr && !canvas().chart().rows.empty() && below(2) == 0) {
      return below(2) == 0 ? onLabel(oneOf(canvas().chart().rows)) : onLifeline(0, oneOf(canvas().chart().rows));
    }
    if (target == &tree() && !protocolsInTree().empty() && below(4) > 0) return onNode(oneOf(protocolsInTree()));
    return {below(std::max(1, target->width() - 20)), below(std::max(1, std::min(target->height() - 20, 300)))};
  }

  void useMouse() {
    QWidget* target = widget(
        oneOf(std::vector{"Drawing", "Drawing", "Derivation graph", "Goals", "Evidence", "Facts", "Text", "Spec"}));
    if (!isInSight(*target)) return;
    const QPoint point = somewhereIn(target);
    const int kind = below(5);
    if (kind == 0) return doubleClick(target, point);
    if (kind == 1) return drag(target, point, somewhereIn(target));
    if (kind == 2 && (target == &canvas() || target == &tree())) return rightClick(target, point);
    click(target, point);
  }

  void fumble() {
    const bool isBusy = QApplication::activeModalWidget() != nullptr || QApplication::activePopupWidget() != nullptr;
    const int kind = below(10);
    if (isBusy) {
      press(oneOf(std::vector{"Down", "Down", "Down", "Tab", "Return", "Return", "Escape"}));
    } else if (kind < 4) {
      useMouse();
    } else if (kind == 4) {
      type(oneOf(std::vector{"x", "B\n", "{x}k(A, B)\n", "h(\n"}));
    } else {
      press(oneOf(std::vector{"Up",     "Down",   "Left",         "Right",        "Alt+Up", "Alt+Right", "Return",
                              "Del",    "Space",  "F2",           "Escape",       "Ctrl+R", "Ctrl+M",    "Ctrl+K",
                              "Ctrl+L", "Ctrl+I", "Ctrl+A",       "Ctrl+X",       "Ctrl+V", "Ctrl+Z",    "Ctrl+Z",
                              "Ctrl+Y", "Ctrl+D", "Ctrl+Shift+D", "Ctrl+Shift+N", "Alt+4",  "Alt+5",     "Alt+6",
                              "F6",     "Ctrl+G", "Alt+7"}));
    }
  }

  void fumbleAndUndo(const std::string& file) {
    start(file);
    const std::string first = document().text();
    int most = 0;
    for (int step = 0; step < 600; ++step) {
      fumble();
      most = std::max(most, document().history().index());
      // Once the text is unreadable or empty there is little left to do wrong.
      if (step % 25 == 0 && (!document().isReadable() || document().shown() == nullptr))
        document().history().setIndex(0);
    }
    EXPECT_GT(most, 2);
    document().history().setIndex(0);
    EXPECT_EQ(document().text(), first);
    start(file);
    EXPECT_EQ(document().text(), first);
  }

  std::mt19937 random_{static_cast<unsigned>(GTEST_FLAG_GET(random_seed))};  // 0, unless --gtest_random_seed is given
};

TEST_F(Fumbling, LosesNothingThatUndoCannotBringBack) {
  fumbleAndUndo("");
}

TEST_F(Fumbling, LosesNothingAtAnyLevelOfARefinement) {
  fumbleAndUndo(writeFile("levels.pdg", R"(protocol R[A, S] {
  requirements
  lifetime L
  S: new key K for A
  S: new time T
  leak K after T + L

  goal kept: S keeps K secret unless K leaks
  goal served: A agrees injectively with S on K, T
}

protocol G[A, S] = guard(R)

protocol C[A, S] = refine(G) {
  S: new key K
  S: new time T
  S *->* A: K, T
  A: accept K, T once
}
)"));
}

}  // namespace
}  // namespace pedigree::gui

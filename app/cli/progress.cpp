#include "app/cli/progress.h"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "core/text/wording.h"

namespace pedigree {
namespace {

bool canRewriteLines() {
  const char* terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && terminal != nullptr && std::string_view(terminal) != "dumb";
}

void rewriteLine(const std::string& text) {
  std::fputs(("\r\033[K" + text).c_str(), stderr);
}

}  // namespace

Progress::Progress(std::size_t goals) : isShown_(canRewriteLines()), goals_(goals) {
  show();
}

Progress::~Progress() {
  if (isShown_) rewriteLine("");
}

void Progress::count(const Result& result) {
  ++ended_;
  if (result.verdict == Verdict::Attack) ++attacks_;
  show();
}

void Progress::show() const {
  if (!isShown_) return;
  rewriteLine(std::to_string(ended_) + " of " + counted(goals_, "goal") + " done" +
              (attacks_ > 0 ? ", " + counted(attacks_, "attack") : "") + " (Ctrl-C stops)");
}

}  // namespace pedigree

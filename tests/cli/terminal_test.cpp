#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "tests/cli/program.h"

namespace pedigree {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

// A pseudo-terminal for the program's standard error.
class Terminal : public CommandLine {
 protected:
  void SetUp() override { ASSERT_TRUE(screen_ >= 0 && ::grantpt(screen_) == 0 && ::unlockpt(screen_) == 0); }
  void TearDown() override { ::close(screen_); }

  pid_t startProving(const std::string& file) {
    return start({PEDIGREE_PROGRAM, "prove", file, "--jobs", "1"}, ::ptsname(screen_));
  }

  // What appears until `wanted` does, or else until the program ends.
  std::string readUntil(const std::string& wanted) const {
    std::string shown;
    for (char c = 0; !shown.ends_with(wanted) && ::read(screen_, &c, 1) == 1;) shown += c;
    return shown;
  }

 private:
  int screen_ = ::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
};

TEST_F(Terminal, ProgressIsShownAndThenWipedAway) {
  const pid_t process = startProving("flawed.pdg");
  const std::string shown = readUntil("the end");
  EXPECT_EQ(finish(process).status, 1);
  EXPECT_THAT(shown, HasSubstr("4 of 4 goals done, 1 attack"));
  EXPECT_THAT(shown, EndsWith("\r\033[K"));
}

// The program cannot finish before the signal comes: its progress fills the terminal, which nobody reads meanwhile.
TEST_F(Terminal, CtrlCStillGivesAReport) {
  std::string text;
  for (int protocol = 0; protocol < 100; ++protocol) {
    text += "protocol P" + std::to_string(protocol) + "[A, B] {\n  A: new x\n  A -> B: {x}pk(B)\n";
    for (int goal = 0; goal < 100; ++goal) text += "  goal g" + std::to_string(goal) + ": A keeps x secret\n";
    text += "}\n";
  }
  const pid_t process = startProving(folder.write("many.pdg", text));
  ASSERT_THAT(readUntil("3 of 10000"), EndsWith("3 of 10000"));
  ::kill(process, SIGINT);
  readUntil("the end");
  const Ending ending = finish(process);
  EXPECT_EQ(ending.status, 3);
  EXPECT_THAT(ending.out.substr(ending.out.rfind("\n\n")), testing::ContainsRegex("[0-9]+ proved, [0-9]+ unknown"));
}

}  // namespace
}  // namespace pedigree

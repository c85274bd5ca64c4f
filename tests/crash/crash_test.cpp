// Kills the window at random moments while it edits, saves and proves.
#include <sys/wait.h>

#include <csignal>
#include <random>
#include <thread>

#include "core/input/load.h"
#include "tests/cli/program.h"

namespace pedigree {
namespace {

class Killing : public CommandLine {
 protected:
  // The edits that the window has reported, from the one that it found at the start.
  std::vector<int> editsBeforeKill(const std::string& file) {
    folder.write("out", "");
    const pid_t window = start({BUSY_WINDOW, file});
    while (folder.read("out").empty()) {
      if (::waitpid(window, nullptr, WNOHANG) != 0) return {};
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    std::this_thread::sleep_for(std::chrono::microseconds(random_() % 60'000));
    ::kill(window, SIGKILL);
    const Ending ending = finish(window);
    EXPECT_EQ(ending.status, -1) << ending.err;
    std::istringstream lines(ending.out);
    return {std::istream_iterator<int>(lines), {}};
  }

  void killOften(const std::string& file) {
    int finished = 0;
    for (int round = 0; round < 100; ++round) {
      const std::vector<int> edits = editsBeforeKill(file);
      ASSERT_FALSE(edits.empty()) << "The file does not open after kill " << round << ": " << folder.read("err");
      // The edit that was under way is there entirely or not at all.
      ASSERT_THAT(edits.front(), testing::AnyOf(finished, finished + 1)) << "after kill " << round;
      finished = edits.back();
      if (file.ends_with(".pdg")) {
        ASSERT_EQ(load(folder / file).library.protocols.at(0).goals.size(), 2);
      }
    }
    EXPECT_GT(finished, 0);
    EXPECT_EQ(run("prove " + file).status, 1);
  }

  const std::filesystem::path text =
      folder.write("p.pdg",
                   "# edit 0\nprotocol P[A, B] {\n  A: new n\n  A -> B: n\n  goal a: A keeps n secret\n"
                   "  goal b: B keeps n secret\n}\n");

 private:
  std::mt19937 random_{200};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
};

TEST_F(Killing, LosesNoFinishedEditOfAWorkspace) {
  ASSERT_EQ(run("export p.pdg --what derivation -o p.pedigree").status, 0);
  killOften("p.pedigree");
}

TEST_F(Killing, LosesNoFinishedEditOfATextFileAndNeverLeavesHalfOfIt) {
  killOften("p.pdg");
}

}  // namespace
}  // namespace pedigree

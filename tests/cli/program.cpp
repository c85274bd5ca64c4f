#include "tests/cli/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <iterator>

namespace pedigree {

CommandLine::CommandLine() {
  folder.write("sound.pdg", R"(# A signed answer to a challenge.
protocol Signed[A, B] {
  A: new x
  A -> B: x
  B -> A: {x, A}sk(B)  # The name matters.

  goal real: A authenticates B
  goal same: A agrees with B on x
}
)");
  folder.write("flawed.pdg", R"(import "sound.pdg"

protocol Sealed[A, B] {
  A: new x
  A -> B: {x}pk(B)
  goal sent: A keeps x secret
  goal got: B keeps x secret
}

protocol Back[A, B] = Signed[B, A]
)");
}

Ending CommandLine::run(const std::string& arguments) {
  std::istringstream line(arguments);
  std::vector<std::string> words{std::istream_iterator<std::string>(line), {}};
  words.insert(words.begin(), PEDIGREE_PROGRAM);
  return finish(start(words));
}

pid_t CommandLine::start(std::vector<std::string> words, const std::string& errorFile) {
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  std::string terminal = "TERM=xterm";
  std::string home = "HOME=" + folder.path().string();
  const char* const leaks = std::getenv("LSAN_OPTIONS");  // NOLINT(concurrency-mt-unsafe)
  std::string sanitizer = std::string("LSAN_OPTIONS=") + (leaks == nullptr ? "" : leaks);
  const std::array<char*, 4> environment{terminal.data(), home.data(), sanitizer.data(), nullptr};

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.path().c_str());
  posix_spawn_file_actions_addopen(&actions, 1, "out", O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_addopen(&actions, 2, errorFile.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOCTTY, 0600);
  pid_t process = 0;
  const int error = posix_spawnp(&process, argv[0], &actions, nullptr, argv.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + words[0]);
  return process;
}

Ending CommandLine::finish(pid_t process) {
  int status = 0;
  waitpid(process, &status, 0);
  Ending ending{WIFEXITED(status) ? WEXITSTATUS(status) : -1, folder.read("out"), folder.read("err")};
  // Its status and its verdict are those of a goal that is left open.
  EXPECT_THAT(ending.out + ending.err, testing::Not(testing::HasSubstr("nternal error")));
  return ending;
}

std::string CommandLine::refusalOf(const std::string& arguments) {
  const Ending ending = run(arguments);
  EXPECT_EQ(ending.status, 2) << arguments;
  EXPECT_EQ(ending.out, "") << arguments;
  return ending.err;
}

}  // namespace pedigree

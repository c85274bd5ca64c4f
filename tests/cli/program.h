// Runs the built `pedigree` as a user would, in a scratch folder.
#pragma once

#include <gmock/gmock.h>
#include <sys/types.h>

#include <string>
#include <vector>

#include "tests/support/scratch_folder.h"

namespace pedigree {

struct Ending {
  int status = -1;  // -1 if a signal ended the program
  std::string out;
  std::string err;
};

// Its folder holds `sound.pdg`, whose goals all hold, and `flawed.pdg`, which imports it and has one attack.
class CommandLine : public testing::Test {
 protected:
  CommandLine();

  // Any program, with its arguments. Standard error goes to `errorFile`.
  pid_t start(std::vector<std::string> words, const std::string& errorFile = "err");
  Ending finish(pid_t process);
  // `pedigree`, with arguments that are separated by spaces.
  Ending run(const std::string& arguments);

  // What the program says on standard error, provided that it ends with the status for bad input and no report.
  std::string refusalOf(const std::string& arguments);

  ScratchFolder folder;
};

}  // namespace pedigree

// The inputs that fuzzing starts from. Those called good-… are read cleanly; the others once broke a reader.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "tests/fuzz/readers.h"

namespace pedigree {
namespace {

class Inputs : public testing::TestWithParam<std::string> {};

TEST_P(Inputs, AreReadOrRefused) {
  int good = 0;
  for (const auto& entry : std::filesystem::directory_iterator(PEDIGREE_INPUTS "/" + GetParam())) {
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    const bool isGood = entry.path().filename().string().starts_with("good-");
    EXPECT_EQ(tryReader(GetParam(), bytes.str()), isGood) << entry.path();
    good += isGood ? 1 : 0;
  }
  EXPECT_GT(good, 0);
}

INSTANTIATE_TEST_SUITE_P(Readers, Inputs, testing::Values("pdg", "spdl", "taps", "result", "workspace"));

}  // namespace
}  // namespace pedigree

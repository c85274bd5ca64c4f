// The properties run on the same cases every time, unless RC_PARAMS says otherwise. Shrinking a case that fails can
// take minutes, so it is off until RC_PARAMS is given, as in RC_PARAMS="seed=7 max_success=5000".
#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  ::setenv("RC_PARAMS", "seed=1 max_success=100 noshrink=1", 0);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}

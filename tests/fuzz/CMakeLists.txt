add_library(fuzzed_readers OBJECT readers.cpp)
target_link_libraries(fuzzed_readers PUBLIC pedigree_core)

add_executable(fuzz_tests inputs_test.cpp)
target_compile_definitions(fuzz_tests PRIVATE PEDIGREE_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/inputs")
target_link_libraries(fuzz_tests PRIVATE fuzzed_readers GTest::gtest_main)
gtest_discover_tests(fuzz_tests DISCOVERY_MODE PRE_TEST)

if(PEDIGREE_SANITIZERS MATCHES fuzzer)
  add_executable(fuzz_readers $<TARGET_OBJECTS:fuzzed_readers>)
  target_link_libraries(fuzz_readers PRIVATE pedigree_core)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()

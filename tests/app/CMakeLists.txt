find_package(Qt6 REQUIRED COMPONENTS Test)

file(GLOB sources CONFIGURE_DEPENDS main.cpp drawing/*.cpp window/*.cpp)
add_executable(window_tests ${sources})
target_compile_options(window_tests PRIVATE -O0)
target_link_libraries(window_tests PRIVATE pedigree_window Qt6::Test GTest::gmock GTest::gtest)
set_target_properties(window_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 4)
gtest_discover_tests(window_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)

find_package(Qt6 REQUIRED COMPONENTS Widgets)
add_executable(busy_window busy_window.cpp)
target_link_libraries(busy_window PRIVATE pedigree_window)

add_executable(crash_tests crash_test.cpp ../cli/program.cpp)
target_compile_options(crash_tests PRIVATE -O0)
target_compile_definitions(crash_tests PRIVATE PEDIGREE_PROGRAM="$<TARGET_FILE:pedigree>"
                                               BUSY_WINDOW="$<TARGET_FILE:busy_window>")
target_link_libraries(crash_tests PRIVATE pedigree_core GTest::gmock GTest::gtest_main)
add_dependencies(crash_tests busy_window pedigree)
gtest_discover_tests(crash_tests DISCOVERY_MODE PRE_TEST)

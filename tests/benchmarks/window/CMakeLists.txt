find_package(benchmark REQUIRED)
find_package(Qt6 REQUIRED COMPONENTS Widgets)

add_executable(window_benchmarks window_benchmarks.cpp)
target_link_libraries(window_benchmarks PRIVATE pedigree_window benchmark::benchmark)

find_package(benchmark REQUIRED)

add_executable(window_benchmarks window_benchmarks.cpp)
target_link_libraries(window_benchmarks PRIVATE pedigree_window benchmark::benchmark)

find_package(benchmark REQUIRED)

add_executable(bench_determinants determinants.cpp)
target_link_libraries(bench_determinants PRIVATE pinmatch_algebra benchmark::benchmark)
pinmatch_configure(bench_determinants)

add_executable(bench_greedy greedy.cpp)
target_link_libraries(bench_greedy PRIVATE pinmatch::pinmatch benchmark::benchmark)
pinmatch_configure(bench_greedy)

# The readers are instrumented for coverage. The solvers behind them run, but do not steer the search.
target_compile_options(pinmatch_cli PRIVATE -fsanitize=fuzzer-no-link)

add_executable(fuzz fuzz.cpp)
target_compile_options(fuzz PRIVATE -fsanitize=fuzzer)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzz PRIVATE ${program_layers} nlohmann_json::nlohmann_json)
pinmatch_configure(fuzz)

# The readers are instrumented for coverage. The solvers behind them run, but do not steer the search.
foreach(layer io_base io_readers io_question cli_flags cli_sweeps)
  target_compile_options(pinmatch_layer_${layer} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

add_executable(fuzz fuzz.cpp)
target_compile_options(fuzz PRIVATE -fsanitize=fuzzer)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzz PRIVATE pinmatch_cli pinmatch_headers_engine_batch pinmatch_headers_io_question pinmatch_headers_io_readers
  pinmatch_headers_io_writers nlohmann_json::nlohmann_json ZLIB::ZLIB)
target_compile_definitions(fuzz PRIVATE ZLIB_CONST)
pinmatch_configure(fuzz)

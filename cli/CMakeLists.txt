find_package(CLI11 2.1 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

# It links to the public target alone, so the program can do nothing that a user of the library cannot.
pinmatch_add_layer(cli
  arguments.cpp
  option_values.cpp
  supervisor.cpp
  commands/commands.cpp
  commands/info.cpp
  commands/inspect.cpp
  commands/match.cpp
  commands/question.cpp
  commands/reduce.cpp
  commands/rn3dm.cpp
  commands/solve.cpp
  commands/verify.cpp
  input/agents.cpp
  input/dimacs.cpp
  input/edge_table.cpp
  input/edge_values.cpp
  input/graph.cpp
  input/json_input.cpp
  input/list.cpp
  input/long_weights.cpp
  input/matrix_market.cpp
  input/numbers.cpp
  input/records.cpp
  input/source.cpp
  input/table.cpp
  input/words.cpp
  output/bounds_text.cpp
  output/covering_text.cpp
  output/instances.cpp
  output/json_line.cpp
  output/output.cpp
  output/report.cpp
  output/spectrum_text.cpp)
target_link_libraries(pinmatch_cli
  PUBLIC pinmatch::pinmatch fmt::fmt
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(pinmatch_program main.cpp)
target_link_libraries(pinmatch_program PRIVATE pinmatch_cli)
set_target_properties(pinmatch_program PROPERTIES OUTPUT_NAME pinmatch RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pinmatch_configure(pinmatch_program)

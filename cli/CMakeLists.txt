find_package(CLI11 2.1 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

pinmatch_add_layer(cli
  arguments.cpp
  option_values.cpp
  program.cpp
  supervisor.cpp
  batch/lines.cpp
  batch/record.cpp
  batch/resume.cpp
  commands/batch.cpp
  commands/census.cpp
  commands/commands.cpp
  commands/generate.cpp
  commands/info.cpp
  commands/inspect.cpp
  commands/match.cpp
  commands/question.cpp
  commands/reduce.cpp
  commands/rn3dm.cpp
  commands/solution.cpp
  commands/solve.cpp
  commands/verify.cpp
  input/agents.cpp
  input/dimacs.cpp
  input/edge_table.cpp
  input/edge_values.cpp
  input/encoding.cpp
  input/graph.cpp
  input/json_input.cpp
  input/json_value.cpp
  input/limits.cpp
  input/line_reader.cpp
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
  output/destination.cpp
  output/instances.cpp
  output/json_line.cpp
  output/output.cpp
  output/picture_file.cpp
  output/report.cpp
  output/spectrum_text.cpp
  output/svg.cpp
  output/timeline.cpp
  sweep/backlog.cpp
  sweep/follower.cpp
  sweep/leader.cpp
  sweep/sweep.cpp)
target_link_libraries(pinmatch_cli
  PUBLIC pinmatch_engine fmt::fmt
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

# With sanitizers, optimizing CLI11 takes long and gains nothing.
if(CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

# Sweeps and forecasts use parts of the engine that are not public, so a program is made of the layers themselves.
function(pinmatch_add_program target name source)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE pinmatch_cli pinmatch_engine pinmatch_reductions pinmatch_algebra ${ARGN})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  pinmatch_configure(${target})
endfunction()

pinmatch_add_program(pinmatch_program pinmatch main.cpp)

if(PINMATCH_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  pinmatch_add_program(pinmatch_mpi pinmatch-mpi mpi/main.cpp MPI::MPI_CXX)
endif()

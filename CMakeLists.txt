cmake_minimum_required(VERSION 3.20)
project(pinmatch VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact matching and pinwheel covering by parallel determinants")

set(top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(top_level ON)
endif()
option(PINMATCH_CLI "Build the command line" ${top_level})
option(PINMATCH_MPI "Build pinmatch-mpi beside it" OFF)
option(PINMATCH_TESTS "Build the tests" OFF)
option(PINMATCH_BENCHMARKS "Build the benchmarks" OFF)

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(PinmatchTargets)
find_package(NTL REQUIRED)
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_subdirectory(algebra)
add_subdirectory(reductions)
add_subdirectory(engine)

# The one target that users link. It shows the public headers and nothing of the layers.
add_library(pinmatch
  $<TARGET_OBJECTS:pinmatch_algebra>
  $<TARGET_OBJECTS:pinmatch_reductions>
  $<TARGET_OBJECTS:pinmatch_engine>)
add_library(pinmatch::pinmatch ALIAS pinmatch)
target_include_directories(pinmatch PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(pinmatch PUBLIC cxx_std_17)
target_link_libraries(pinmatch PRIVATE NTL::NTL OpenMP::OpenMP_CXX)

if(PINMATCH_CLI)
  add_subdirectory(cli)
endif()
if(PINMATCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PINMATCH_BENCHMARKS)
  add_subdirectory(bench)
endif()

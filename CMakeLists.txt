cmake_minimum_required(VERSION 3.20)
project(pinmatch VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Exact matching and pinwheel covering by parallel determinants")

set(top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(top_level ON)
endif()
option(PINMATCH_CLI "Build the command line" ${top_level})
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

if(PINMATCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PINMATCH_BENCHMARKS)
  add_subdirectory(bench)
endif()

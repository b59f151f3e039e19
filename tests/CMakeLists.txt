find_package(GTest REQUIRED)
include(GoogleTest)

# The tests of one folder, as one program and one translation unit: GoogleTest's headers are most of what
# there is to compile and to lint.
function(pinmatch_add_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_executable(${folder}_tests ${sources})
  target_include_directories(${folder}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} GTest::gtest_main)
  pinmatch_configure(${folder}_tests)
  set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # The sanitizers watch the library. In the tests they would only slow the oracles.
  target_compile_options(${folder}_tests PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-g0 -fno-sanitize=all>)
  gtest_discover_tests(${folder}_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
endfunction()

add_library(emulated_ifma OBJECT ${PROJECT_SOURCE_DIR}/algebra/kernels/avx512ifma.cpp)
target_include_directories(emulated_ifma BEFORE PRIVATE algebra/emulation)
target_compile_definitions(emulated_ifma PRIVATE avx512ifma_kernel=emulated_ifma_kernel)
target_compile_options(emulated_ifma PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(emulated_ifma PRIVATE pinmatch_algebra)
pinmatch_configure(emulated_ifma)

pinmatch_add_tests(algebra pinmatch_algebra emulated_ifma)
pinmatch_add_tests(reductions pinmatch_reductions)

add_library(heap_meter OBJECT support/heap_meter.cpp)
target_include_directories(heap_meter PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
pinmatch_configure(heap_meter)
pinmatch_add_tests(engine pinmatch_engine pinmatch_algebra pinmatch_reductions heap_meter)
pinmatch_add_tests(bindings pinmatch_shared heap_meter)

# A caller whose flags are not the library's.
pinmatch_add_tests(guest pinmatch_static heap_meter NTL::NTL Eigen3::Eigen OpenMP::OpenMP_CXX)
target_compile_options(guest_tests PRIVATE -O0 -ffast-math)
target_link_options(guest_tests PRIVATE -ffast-math)
include(CheckCXXSourceRuns)
check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"avx2\"); }" PINMATCH_HOST_HAS_AVX2)
if(PINMATCH_HOST_HAS_AVX2)
  target_compile_options(guest_tests PRIVATE -mavx2 -mfma)
endif()

if(PINMATCH_CLI)
  find_package(nlohmann_json REQUIRED)
  set(program_layers pinmatch_cli pinmatch_engine pinmatch_reductions pinmatch_algebra)
  pinmatch_add_tests(cli ${program_layers} nlohmann_json::nlohmann_json util)
  target_compile_definitions(cli_tests PRIVATE
    PINMATCH_PROGRAM="$<TARGET_FILE:pinmatch_program>" PINMATCH_SOURCE="${PROJECT_SOURCE_DIR}")
  add_dependencies(cli_tests pinmatch_program)
  if(PINMATCH_MPI)
    target_compile_definitions(cli_tests PRIVATE PINMATCH_MPI_PROGRAM="$<TARGET_FILE:pinmatch_mpi>")
    add_dependencies(cli_tests pinmatch_mpi)
  endif()
  if(PINMATCH_FUZZERS)
    add_subdirectory(fuzz)
  endif()
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  add_test(NAME Build.KernelsShareNoFunctionWithPortableCode
    COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} "-DOBJECTS=$<TARGET_OBJECTS:pinmatch_algebra>"
            -P ${CMAKE_CURRENT_SOURCE_DIR}/build/shared_symbols.cmake)
endif()

# Preprocesses `header` with the include path of a layer, which must not find it.
function(pinmatch_expect_hidden layer header)
  string(MAKE_C_IDENTIFIER ${header} name)
  add_test(NAME Build.${layer}_cannot_include_${name}
    COMMAND ${CMAKE_CXX_COMPILER} "-I$<JOIN:$<TARGET_PROPERTY:${layer},INCLUDE_DIRECTORIES>,;-I>"
            -include ${header} -E -x c++ /dev/null
    COMMAND_EXPAND_LISTS)
  set_tests_properties(Build.${layer}_cannot_include_${name} PROPERTIES PASS_REGULAR_EXPRESSION "fatal error: .?${header}")
endfunction()
pinmatch_expect_hidden(pinmatch_algebra pinmatch/multigraph.hpp)
pinmatch_expect_hidden(pinmatch_reductions algebra/field.hpp)
pinmatch_expect_hidden(pinmatch_reductions engine/run.hpp)
pinmatch_expect_hidden(pinmatch_engine cli/failure.hpp)

add_test(NAME Build.PublicHeadersAreCxx17
  COMMAND ${CMAKE_CXX_COMPILER} -std=c++17 -pedantic-errors -fsyntax-only -I${PROJECT_SOURCE_DIR}/include
          -x c++ ${PROJECT_SOURCE_DIR}/include/pinmatch/pinmatch.hpp)

add_test(NAME Build.TheSharedLibraryExportsThePublicInterfaceOnly
  COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DLIBRARY=$<TARGET_FILE:pinmatch_shared>
          -P ${CMAKE_CURRENT_SOURCE_DIR}/build/exports.cmake)

if(PINMATCH_INSTALL AND PINMATCH_CLI AND PINMATCH_MPI)
  foreach(way installed deb fetched)
    add_test(NAME Package.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/run ${way} ${PROJECT_BINARY_DIR})
    set_tests_properties(Package.${way} PROPERTIES TIMEOUT 600 COST 100)
  endforeach()
  # Both write the build's list of installed files.
  set_tests_properties(Package.installed Package.deb PROPERTIES RESOURCE_LOCK installing)
endif()

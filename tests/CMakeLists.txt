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
  target_compile_options(${folder}_tests PRIVATE $<$<CONFIG:Release>:-O1>)
  gtest_discover_tests(${folder}_tests NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)
endfunction()

add_library(emulated_ifma OBJECT ${PROJECT_SOURCE_DIR}/algebra/kernels/avx512ifma.cpp)
target_include_directories(emulated_ifma BEFORE PRIVATE algebra/emulation)
target_compile_definitions(emulated_ifma PRIVATE avx512ifma_kernel=emulated_ifma_kernel)
target_compile_options(emulated_ifma PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(emulated_ifma PRIVATE pinmatch_algebra)
pinmatch_configure(emulated_ifma)

pinmatch_add_tests(algebra pinmatch_algebra emulated_ifma)

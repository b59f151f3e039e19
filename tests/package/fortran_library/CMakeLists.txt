# A Fortran project with C++ only in a folder of its own, which exports a library that uses the module.
cmake_minimum_required(VERSION 3.20)
project(fortran_library LANGUAGES Fortran)
file(WRITE ${PROJECT_BINARY_DIR}/other/CMakeLists.txt "project(other LANGUAGES CXX)")
add_subdirectory(${PROJECT_BINARY_DIR}/other other-built)

find_package(pinmatch REQUIRED)
add_library(library STATIC ../examples/margin.f90)
target_link_libraries(library PRIVATE pinmatch::fortran)
install(TARGETS library EXPORT library)
install(EXPORT library DESTINATION cmake)

add_executable(readers ../readers_test.f90)
target_link_libraries(readers PRIVATE pinmatch::fortran_io)

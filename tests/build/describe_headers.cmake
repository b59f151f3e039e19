# Makes a CMake package of a folder of headers. Like Eigen's own, it refuses a request for another major version.
#   cmake -DPREFIX=FOLDER -P describe_headers.cmake -- NAME TARGET VERSION INCLUDE_FOLDER
include(CMakePackageConfigHelpers)
set(name ${CMAKE_ARGV5})
set(target ${CMAKE_ARGV6})
set(file ${PREFIX}/share/cmake/${name}/${name}Config)
file(WRITE ${file}.cmake "if(NOT TARGET ${target})
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE \"${CMAKE_ARGV8}\")
endif()
")
write_basic_package_version_file(${file}Version.cmake VERSION ${CMAKE_ARGV7} COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)

# The settings that every target of the project shares. None of them reaches a consumer.
function(pinmatch_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20
    CXX_STANDARD_REQUIRED ON
    CXX_EXTENSIONS OFF
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON)
  # The AVX2 kernel is exact only if each operation rounds as written, and plans must not depend on flags.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off)
  if(NOT top_level)
    # Inside another project: optimized even if that has no build type, and never failing its -Werror.
    target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3> -w)
    return()
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)  # false alarms inside std::string
  endif()
endfunction()

# Makes the current folder the object library pinmatch_<name>, whose headers are "<name>/...".
# The include path is a folder that holds a link to this one and nothing else, so a layer sees the headers
# of just those layers that it links to, and a wrong-way include fails to build.
function(pinmatch_add_layer name)
  set(root ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)
  add_library(pinmatch_${name} OBJECT ${ARGN})
  target_include_directories(pinmatch_${name} PUBLIC ${root})
  pinmatch_configure(pinmatch_${name})
endfunction()

# A library for users, of the layers' objects. It shows the public headers and nothing of the layers.
function(pinmatch_add_library name type)
  add_library(pinmatch_${name} ${type}
    $<TARGET_OBJECTS:pinmatch_algebra>
    $<TARGET_OBJECTS:pinmatch_reductions>
    $<TARGET_OBJECTS:pinmatch_engine>
    $<TARGET_OBJECTS:pinmatch_bindings>)
  set_target_properties(pinmatch_${name} PROPERTIES OUTPUT_NAME pinmatch EXPORT_NAME ${name})
  if(NOT PINMATCH_INSTALL)
    set_target_properties(pinmatch_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  target_include_directories(pinmatch_${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(pinmatch_${name} INTERFACE $<BUILD_INTERFACE:cxx_std_17>)
  target_link_libraries(pinmatch_${name} PRIVATE NTL::NTL OpenMP::OpenMP_CXX)
endfunction()

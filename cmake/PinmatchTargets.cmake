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
  # The programs then drop the libraries' functions that they never call.
  target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)
  if(NOT top_level)
    # Inside another project: optimized even if that has no build type, and never failing its -Werror.
    target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O3 -DNDEBUG> -w)
    return()
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict -Wno-stringop-overflow)  # false alarms inside std::string
  endif()
endfunction()

# It rises when a public C++ struct changes its layout, which breaks no source but needs it compiled again.
set(soversion 3)

# The C interface never changes its layouts, so C and Fortran programs that were linked with an earlier number still
# run. They get a library of that number without the C++ interface, which must not load.
function(pinmatch_add_earlier_libraries product file_name)
  pinmatch_objects_of(${product} objects)
  set(exports ${PROJECT_SOURCE_DIR}/cmake/c_exports.map)
  math(EXPR last "${soversion} - 1")
  foreach(number RANGE 1 ${last})
    set(target ${file_name}_so_${number})
    add_library(${target} SHARED ${objects})
    target_link_libraries(${target} PRIVATE ${ARGN})
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
    set_target_properties(${target} PROPERTIES
      OUTPUT_NAME ${file_name} SUFFIX .so.${number} LINK_DEPENDS ${exports} INSTALL_RPATH $ORIGIN)
    install(TARGETS ${target})
  endforeach()
endfunction()

# Makes pinmatch_<prefix>static and pinmatch_<prefix>shared, which are libraries for users, from the layers of one
# product. They show the public headers and nothing of the layers. The alias follows BUILD_SHARED_LIBS.
function(pinmatch_add_libraries product prefix file_name alias)
  pinmatch_objects_of(${product} objects)
  foreach(kind static shared)
    set(target pinmatch_${prefix}${kind})
    string(TOUPPER ${kind} type)
    add_library(${target} ${type} ${objects})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file_name} EXPORT_NAME ${prefix}${kind})
    if(NOT PINMATCH_INSTALL)
      set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    target_compile_features(${target} INTERFACE $<BUILD_INTERFACE:cxx_std_17>)
  endforeach()

  set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
  target_link_options(pinmatch_${prefix}shared PRIVATE LINKER:--version-script=${exports})
  set_target_properties(pinmatch_${prefix}shared PROPERTIES
    EXPORT_NAME ${alias} SOVERSION ${soversion} LINK_DEPENDS ${exports})
  add_library(pinmatch::${prefix}static ALIAS pinmatch_${prefix}static)
  if(BUILD_SHARED_LIBS)
    add_library(pinmatch::${alias} ALIAS pinmatch_${prefix}shared)
  else()
    add_library(pinmatch::${alias} ALIAS pinmatch_${prefix}static)
  endif()
endfunction()

# A compiled module suits one compiler only, so pinmatch::fortran and pinmatch::fortran_io are built from source inside
# the project that uses them. They exist if that project has enabled Fortran.
function(pinmatch_add_fortran_module name)
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/pinmatch-modules)
  file(MAKE_DIRECTORY ${modules})
  add_library(pinmatch_${name} STATIC EXCLUDE_FROM_ALL ${ARGN})
  # Imported, so that a project can export a library that links to it.
  add_library(pinmatch::${name} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(pinmatch::${name} INTERFACE pinmatch_${name})
  set_target_properties(pinmatch_${name} PROPERTIES Fortran_MODULE_DIRECTORY ${modules} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(pinmatch_${name} INTERFACE ${modules})
endfunction()

function(pinmatch_add_fortran_modules folder)
  if(NOT CMAKE_Fortran_COMPILER_LOADED OR TARGET pinmatch_fortran)
    return()
  endif()
  pinmatch_add_fortran_module(fortran ${folder}/pinmatch_c.f90 ${folder}/pinmatch.f90)
  target_link_libraries(pinmatch_fortran PRIVATE pinmatch::pinmatch)
  if(TARGET pinmatch::io)
    pinmatch_add_fortran_module(fortran_io ${folder}/pinmatch_io.f90)
    target_link_libraries(pinmatch_fortran_io PUBLIC pinmatch_fortran PRIVATE pinmatch::io)
  endif()
endfunction()

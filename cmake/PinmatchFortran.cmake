# A compiled module suits one compiler only, so pinmatch::fortran is built from source inside the project that uses
# it. It exists if that project has enabled Fortran.
function(pinmatch_add_fortran_module folder)
  if(NOT CMAKE_Fortran_COMPILER_LOADED OR TARGET pinmatch_fortran)
    return()
  endif()
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/pinmatch-modules)
  file(MAKE_DIRECTORY ${modules})
  add_library(pinmatch_fortran STATIC EXCLUDE_FROM_ALL ${folder}/pinmatch_c.f90 ${folder}/pinmatch.f90)
  # Imported, so that a project can export a library that links to it.
  add_library(pinmatch::fortran INTERFACE IMPORTED GLOBAL)
  target_link_libraries(pinmatch::fortran INTERFACE pinmatch_fortran)
  set_target_properties(pinmatch_fortran PROPERTIES Fortran_MODULE_DIRECTORY ${modules} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(pinmatch_fortran INTERFACE ${modules})
  target_link_libraries(pinmatch_fortran PRIVATE pinmatch::pinmatch)
endfunction()

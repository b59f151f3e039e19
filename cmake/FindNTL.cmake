# Finds NTL, which ships no CMake package, and defines NTL::NTL.
find_path(NTL_INCLUDE_DIR NTL/ZZ.h)
find_library(NTL_LIBRARY ntl)
find_package(Threads REQUIRED)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(NTL REQUIRED_VARS NTL_LIBRARY NTL_INCLUDE_DIR)

if(NTL_FOUND AND NOT TARGET NTL::NTL)
  add_library(NTL::NTL UNKNOWN IMPORTED)
  set_target_properties(NTL::NTL PROPERTIES
    IMPORTED_LOCATION "${NTL_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${NTL_INCLUDE_DIR}"
    INTERFACE_LINK_LIBRARIES Threads::Threads)
  # A static NTL does not bring its own dependencies along.
  foreach(name gmp gf2x)
    find_library(NTL_${name}_LIBRARY ${name})
    if(NTL_${name}_LIBRARY AND NTL_LIBRARY MATCHES "\\${CMAKE_STATIC_LIBRARY_SUFFIX}$")
      set_property(TARGET NTL::NTL APPEND PROPERTY INTERFACE_LINK_LIBRARIES "${NTL_${name}_LIBRARY}")
    endif()
  endforeach()
endif()
mark_as_advanced(NTL_INCLUDE_DIR NTL_LIBRARY)

pinmatch_add_layer(algebra
  dispatch.cpp
  envelope.cpp
  evaluator.cpp
  field.cpp
  fourier.cpp
  krylov.cpp
  matrix_family.cpp
  pencil.cpp
  pivoting.cpp
  sparse_head.cpp
  vector_buffer.cpp
  windows.cpp
  kernels/portable.cpp)
target_link_libraries(pinmatch_algebra PUBLIC NTL::NTL)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  target_sources(pinmatch_algebra PRIVATE kernels/avx2.cpp kernels/avx512ifma.cpp)
  target_compile_definitions(pinmatch_algebra PUBLIC PINMATCH_X86_KERNELS)
  set_source_files_properties(kernels/avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
  set_source_files_properties(kernels/avx512ifma.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512ifma")
endif()

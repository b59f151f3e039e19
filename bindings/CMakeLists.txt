pinmatch_add_layer(bindings
  context.cpp
  instances.cpp
  results.cpp
  solvers.cpp)
target_include_directories(pinmatch_bindings PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(pinmatch_bindings PRIVATE PINMATCH_VERSION="${PROJECT_VERSION}")

pinmatch_add_layer(reductions
  covering.cpp
  covering_to_matching.cpp
  multigraph.cpp
  pairing.cpp
  prefix_bound.cpp
  schedule_builder.cpp
  verify_covering.cpp
  verify_matching.cpp
  wide.cpp)
target_include_directories(pinmatch_reductions PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(pinmatch_reductions PUBLIC NTL::NTL)

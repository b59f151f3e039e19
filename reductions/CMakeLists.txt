pinmatch_add_layer(reductions
  agents.cpp
  bounds.cpp
  covering.cpp
  covering_to_ewpm.cpp
  covering_to_matching.cpp
  covering_to_variable.cpp
  density.cpp
  multigraph.cpp
  normal_form.cpp
  pairing.cpp
  prefix_bound.cpp
  rn3dm.cpp
  subdivision.cpp
  verify_certificate.cpp
  verify_matching.cpp
  verify_rn3dm.cpp
  verify_schedule.cpp
  wide.cpp)
target_include_directories(pinmatch_reductions PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(pinmatch_reductions PUBLIC NTL::NTL)

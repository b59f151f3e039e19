pinmatch_add_layer(engine
  machine.cpp
  run.cpp
  team.cpp
  covering/algebraic.cpp
  covering/brute_force.cpp
  covering/greedy.cpp
  covering/solve.cpp
  matching/blocks.cpp
  matching/blossom.cpp
  matching/crew.cpp
  matching/digits.cpp
  matching/enumerate.cpp
  matching/grid.cpp
  matching/layout.cpp
  matching/match.cpp
  matching/plan.cpp
  matching/potentials.cpp
  matching/problem.cpp
  matching/prune.cpp
  matching/shrink.cpp
  matching/solver.cpp
  matching/spectrum.cpp
  matching/sumset.cpp
  matching/trial.cpp
  matching/wide_weights.cpp
  matching/witness.cpp)
target_link_libraries(pinmatch_engine
  PUBLIC pinmatch_algebra pinmatch_reductions
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX)
target_compile_definitions(pinmatch_engine PRIVATE EIGEN_DONT_PARALLELIZE PINMATCH_VERSION="${PROJECT_VERSION}")

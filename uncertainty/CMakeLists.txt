exadevs_library(uncertainty
  detail/arbiter.cpp
  detail/branch.cpp
  detail/candidates.cpp
  detail/crew.cpp
  detail/expander.cpp
  detail/frontier.cpp
  detail/graph.cpp
  detail/offspring.cpp
  detail/orders.cpp
  detail/region.cpp
  detail/simplex.cpp
  detail/stage.cpp
  detail/answers.cpp
  detail/leaves.cpp
  detail/trails.cpp
  detail/dispatcher.cpp
  detail/problem.cpp
  detail/unknowns.cpp
  detail/vault.cpp
  explore.cpp
  tree.cpp)
target_link_libraries(exadevs_uncertainty
  PUBLIC exadevs::mpi
  PRIVATE exadevs::text_files fmt::fmt found::xxhash)
target_compile_options(exadevs_uncertainty PRIVATE $<$<CONFIG:Release>:-O2>)
exadevs_tuning(exadevs_uncertainty)

exadevs_library(mpi
  job.cpp
  run.cpp
  detail/activity.cpp
  detail/channels.cpp
  detail/checkpointer.cpp
  detail/flow.cpp
  detail/journal.cpp
  detail/mpi_transport.cpp
  detail/partition.cpp
  detail/partition_auto.cpp
  detail/partition_file.cpp
  detail/partition_metis.cpp
  detail/protocol.cpp
  detail/transport.cpp
  detail/weights.cpp)
target_link_libraries(exadevs_mpi
  PUBLIC exadevs::core
  PRIVATE exadevs::text_files MPI::MPI_CXX found::metis fmt::fmt ZLIB::ZLIB
          nlohmann_json::nlohmann_json)
exadevs_cold_sources(exadevs_mpi replications.cpp detail/checkpoint_folder.cpp detail/mpi_spawn.cpp)

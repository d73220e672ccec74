if(NOT EXADEVS_SMPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI 3 REQUIRED COMPONENTS CXX)
endif()
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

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
target_include_directories(exadevs_mpi SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
target_link_libraries(exadevs_mpi
  PUBLIC exadevs::core
  PRIVATE exadevs::text_files MPI::MPI_CXX ${METIS_LIBRARY} fmt::fmt ZLIB::ZLIB
          nlohmann_json::nlohmann_json)
exadevs_cold_sources(exadevs_mpi replications.cpp detail/checkpoint_folder.cpp detail/mpi_spawn.cpp)

# Looks for everything first, so that one message names all that is missing.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

exadevs_find(missing_for_core Boost::headers Boost::serialization fmt::fmt found::random123)
set(missing_for_mpi "")
if(EXADEVS_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  exadevs_find(missing_for_mpi MPI::MPI_CXX found::metis yaml-cpp EXPAT::EXPAT ZLIB::ZLIB Iconv::Iconv
    found::uchardet found::xxhash Threads::Threads CLI11::CLI11 nlohmann_json::nlohmann_json)
elseif(EXADEVS_TESTS OR EXADEVS_FUZZ)
  message(FATAL_ERROR "The tests need -DEXADEVS_MPI=ON.")
endif()

if(missing_for_core OR missing_for_mpi)
  set(advice "Install them, or add their prefix to CMAKE_PREFIX_PATH.")
  if(missing_for_mpi)
    string(APPEND advice " With -DEXADEVS_MPI=OFF you get exadevs::time, exadevs::core and "
      "exadevs::models, which need only Boost, fmt and Random123.")
  endif()
  message(FATAL_ERROR "exadevs cannot find:\n${missing_for_core}${missing_for_mpi}${advice}")
endif()

# A cluster may well lack libevent, and the engine does not need it.
if(EXADEVS_MPI)
  exadevs_find(missing_for_edit found::libevent)
  if(missing_for_edit)
    message(WARNING "Building without 'exadevs edit', which needs:\n${missing_for_edit}")
  endif()
endif()

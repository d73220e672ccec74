# `cpack` in the build folder makes a .deb.
set(depends "")
exadevs_linked(parts dependencies ${libraries})
foreach(dependency IN LISTS dependencies)
  get_property(package GLOBAL PROPERTY exadevs_debian_package_of_${dependency})
  list(APPEND depends ${package})
endforeach()
if(MPI_CXX_LIB_NAMES MATCHES mpich)
  list(TRANSFORM depends REPLACE libopenmpi-dev libmpich-dev)
  list(APPEND depends mpich)
else()
  list(APPEND depends openmpi-bin)
endif()
list(REMOVE_DUPLICATES depends)
list(SORT depends)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++, graphviz")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# Debian demands an address. This domain is reserved for those that do not exist.
set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The exadevs project <nobody@exadevs.invalid>")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
It splits a coupled model over MPI ranks, never rounds a timestamp, and gives
the same result on any number of ranks. Models are written in C++, in model
files, from building blocks or in GPSS.

This package has the program, the headers, the static libraries and the manual.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/debian_layout.cmake)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git(/|$)" /node_modules/ "^${PROJECT_SOURCE_DIR}/(build[^/]*|\\.cache)/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)

# What `cmake --install` and CPack give. All of it is built with the target exadevs.
include(GNUInstallDirs)
get_property(libraries GLOBAL PROPERTY exadevs_exports)

include(cmake_package.cmake)
include(pkg_config.cmake)

set(header_folders "")
set(include_roots "")
foreach(library IN LISTS libraries)
  get_target_property(name ${library} EXPORT_NAME)
  get_target_property(folder ${library} EXADEVS_HEADERS)
  get_target_property(root ${library} EXADEVS_INCLUDE_ROOT)
  if(folder)
    list(APPEND header_folders "${name}=${folder}")
  endif()
  if(root)
    list(APPEND include_roots ${root})
    install(DIRECTORY ${root}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/exadevs-${name})
  endif()
endforeach()
configure_file(install_headers.cmake.in install_headers.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install_headers.cmake)

install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/models/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/models
  FILES_MATCHING PATTERN *.?pp)

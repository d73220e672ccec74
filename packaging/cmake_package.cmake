# The libraries, the program, and what find_package(exadevs) reads. Each library has a file of its
# own there, so that a user needs only the dependencies of the components asked for.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/exadevs)

set(components "")
set(component_table "")
foreach(library IN LISTS libraries)
  get_target_property(name ${library} EXPORT_NAME)
  get_target_property(root ${library} EXADEVS_INCLUDE_ROOT)
  get_target_property(is_internal ${library} EXADEVS_INTERNAL)
  set(includes ${CMAKE_INSTALL_INCLUDEDIR})
  if(root)
    list(APPEND includes ${CMAKE_INSTALL_INCLUDEDIR}/exadevs-${name})
  endif()
  install(TARGETS ${library} EXPORT ${name} INCLUDES DESTINATION ${includes})
  install(EXPORT ${name} NAMESPACE exadevs:: DESTINATION ${package_folder}/targets)
  export(EXPORT ${name} NAMESPACE exadevs:: FILE ${PROJECT_BINARY_DIR}/targets/${name}.cmake)

  if(NOT is_internal)
    exadevs_linked(parts dependencies ${library})
    list(TRANSFORM parts REPLACE "^exadevs_" "")
    list(APPEND components ${name})
    string(APPEND component_table
      "  set(parts_of_${name} ${parts})\n  set(dependencies_of_${name} ${dependencies})\n")
  endif()
endforeach()

if(TARGET exadevs)
  # On a cluster, the dependencies are seldom where the loader looks.
  if(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
    set_target_properties(exadevs PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  endif()
  install(TARGETS exadevs EXPORT program)
  install(EXPORT program NAMESPACE exadevs:: DESTINATION ${package_folder}/targets)
  export(EXPORT program NAMESPACE exadevs:: FILE ${PROJECT_BINARY_DIR}/targets/program.cmake)
endif()

configure_file(exadevs-config.cmake.in exadevs-config.cmake @ONLY)
write_basic_package_version_file(exadevs-config-version.cmake COMPATIBILITY AnyNewerVersion)
set(package_files
  ${CMAKE_CURRENT_BINARY_DIR}/exadevs-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/exadevs-config-version.cmake
  ${PROJECT_SOURCE_DIR}/cmake/dependencies.cmake)
install(FILES ${package_files} DESTINATION ${package_folder})
# The build folder serves as exadevs_DIR too.
foreach(file IN LISTS package_files)
  configure_file(${file} ${PROJECT_BINARY_DIR} COPYONLY)
endforeach()

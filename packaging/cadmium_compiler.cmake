# exadevs-cadmium-c++, for projects that know Cadmium only as an include path: one script for the
# build folder, and one to install.
function(exadevs_cadmium_compiler)
  exadevs_linked(parts dependencies exadevs_cadmium)
  exadevs_optimised_archives(archives exadevs_cadmium)
  list(REMOVE_ITEM parts ${archives})
  list(REVERSE parts)
  foreach(dependency IN LISTS dependencies)
    exadevs_pkg_config_flags(${dependency})
  endforeach()

  # `archive` is the path of the library \0, and the order is that of cmake/link_order.cmake.
  function(write_script file includes archive)
    list(TRANSFORM archives REPLACE ".+" "\"-Wl,--whole-archive,${archive},--no-whole-archive\"")
    list(TRANSFORM parts REPLACE ".+" "\"-Wl,${archive}\"")
    string(JOIN " " libraries ${archives} ${parts} ${libs})
    file(READ exadevs-cadmium-c++.in script)
    string(CONFIGURE "${script}" script @ONLY)
    file(GENERATE OUTPUT ${file} CONTENT "${script}" FILE_PERMISSIONS
      OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  endfunction()

  write_script(${PROJECT_BINARY_DIR}/exadevs-cadmium-c++
    ${PROJECT_SOURCE_DIR}/models/cadmium/include "$<TARGET_FILE:\\0>")

  file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set(here "$(dirname \"$(readlink -f \"$0\")\")")
  write_script(${CMAKE_CURRENT_BINARY_DIR}/exadevs-cadmium-c++
    "${here}/${to_includes}/exadevs-cadmium" "${here}/${to_libraries}/lib\\0.a")
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/exadevs-cadmium-c++ TYPE BIN)
endfunction()

exadevs_cadmium_compiler()

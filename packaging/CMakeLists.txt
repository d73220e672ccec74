# What `cmake --install` and CPack give.
include(GNUInstallDirs)
get_property(libraries GLOBAL PROPERTY exadevs_exports)

# scripts/run builds only the program, so installing first builds the libraries that it does not use.
if(EXADEVS_MPI)
  exadevs_linked(built dependencies exadevs_models exadevs_cli)
  foreach(library IN LISTS libraries)
    get_target_property(type ${library} TYPE)
    if(type STREQUAL STATIC_LIBRARY AND NOT library IN_LIST built)
      install(CODE "execute_process(COMMAND [[${CMAKE_COMMAND}]] --build [[${PROJECT_BINARY_DIR}]]
        --config [[$<CONFIG>]] --target ${library} COMMAND_ERROR_IS_FATAL ANY)")
    endif()
  endforeach()
endif()

include(cmake_package.cmake)
include(pkg_config.cmake)
if(TARGET exadevs_cadmium)
  include(cadmium_compiler.cmake)
endif()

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

install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md
  ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/models/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/models
  FILES_MATCHING PATTERN *.?pp)

if(EXADEVS_MPI)
  install(SCRIPT install_help.cmake)
  function(exadevs_help file words)
    install(CODE "exadevs_install_help([[$<TARGET_FILE:exadevs>]] [[${file}]] ${words})")
  endfunction()
  exadevs_help(${CMAKE_INSTALL_MANDIR}/man1/exadevs.1 man)
  exadevs_help(${CMAKE_INSTALL_DATADIR}/bash-completion/completions/exadevs "completion bash")
  exadevs_help(${CMAKE_INSTALL_DATADIR}/zsh/site-functions/_exadevs "completion zsh")
  exadevs_help(${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d/exadevs.fish "completion fish")

  include(debian.cmake)
endif()

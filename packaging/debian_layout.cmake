# CPack runs this on the installed files, to follow Debian's policy where it differs from GNU's.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")

file(RENAME "${share}/doc/exadevs/LICENSE" "${share}/doc/exadevs/copyright")
file(CREATE_LINK copyright "${share}/doc/exadevs/LICENSE" SYMBOLIC)
file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")
execute_process(COMMAND gzip -9 --no-name "${share}/man/man1/exadevs.1" COMMAND_ERROR_IS_FATAL ANY)

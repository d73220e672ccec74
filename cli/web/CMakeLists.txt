find_program(EXADEVS_NODE node)
find_program(EXADEVS_NPM npm)

set(work ${PROJECT_BINARY_DIR}/web)
file(GLOB folders LIST_DIRECTORIES true *)
list(FILTER folders EXCLUDE REGEX "/node_modules$")
list(TRANSFORM folders APPEND /*)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folders})

add_custom_command(OUTPUT ${work}/pack
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${CMAKE_CURRENT_SOURCE_DIR} -DWORK=${work}
    -DNODE=${EXADEVS_NODE} -DNPM=${EXADEVS_NPM} -P ${CMAKE_CURRENT_SOURCE_DIR}/pack.cmake
  DEPENDS ${sources} bundle.mjs pack.cmake package-lock.json tsconfig.json
  COMMENT "Bundling the interactive pages"
  VERBATIM)

# Only the linker waits for this library, so the download goes on beside the compiling.
add_library(exadevs_web STATIC pack.c)
exadevs_export(exadevs_web INTERNAL)
target_compile_definitions(exadevs_web PRIVATE EXADEVS_WEB_PACK="${work}/pack")
set_source_files_properties(pack.c PROPERTIES OBJECT_DEPENDS ${work}/pack)
set_target_properties(exadevs_web PROPERTIES UNITY_BUILD OFF C_COMPILER_LAUNCHER "")

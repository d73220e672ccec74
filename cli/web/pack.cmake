# Run by the build as a script, with SOURCE, WORK, NODE and NPM set. Writes WORK/pack, which is
# empty if there is no Node.js or no download: the engine does not need the pages.

function(go_without_pages reason)
  message(WARNING "Building without the interactive pages: ${reason}")
  file(WRITE ${WORK}/pack "")
endfunction()

if(NODE)
  execute_process(COMMAND ${NODE} --version OUTPUT_VARIABLE version ERROR_QUIET)
  string(REGEX MATCH "[0-9]+" version "${version}")
endif()
if(NOT NPM OR NOT version GREATER_EQUAL 18)
  go_without_pages("they need Node.js 18 or later, and npm.")
  return()
endif()

# The copy keeps node_modules out of the source tree.
file(GLOB stale ${WORK}/*)
list(FILTER stale EXCLUDE REGEX "/node_modules$")
file(REMOVE_RECURSE ${WORK}/pack ${stale})
file(COPY ${SOURCE}/ DESTINATION ${WORK} PATTERN node_modules EXCLUDE)

file(SHA256 ${WORK}/package-lock.json lock)
if(NOT EXISTS ${WORK}/node_modules/.${lock})
  execute_process(COMMAND ${NPM} ci --omit=dev --prefer-offline --fetch-retries=0
    WORKING_DIRECTORY ${WORK} TIMEOUT 120 RESULT_VARIABLE status OUTPUT_QUIET ERROR_VARIABLE errors)
  if(NOT status EQUAL 0)
    go_without_pages("npm ci failed (${status}). To try again, delete ${WORK}.\n${errors}")
    return()
  endif()
  file(WRITE ${WORK}/node_modules/.${lock} "")
endif()

execute_process(COMMAND ${NODE} bundle.mjs pack WORKING_DIRECTORY ${WORK} COMMAND_ERROR_IS_FATAL ANY)

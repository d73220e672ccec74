# One compilation serves all the mistakes, as parsing the headers takes most of the time.
list(TRANSFORM INCLUDES PREPEND -I)
set(ENV{LC_ALL} C)
execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only ${INCLUDES} ${SOURCE}
  ERROR_VARIABLE errors)

file(STRINGS ${SOURCE} comments REGEX "// Refused: ")
if(NOT comments)
  message(FATAL_ERROR "${SOURCE} expects no errors")
endif()
foreach(comment IN LISTS comments)
  string(REGEX REPLACE ".*// Refused: " "" expected "${comment}")
  if(NOT errors MATCHES "error: [^\n]*(${expected})")
    message(FATAL_ERROR "No error matches '${expected}' among:\n${errors}")
  endif()
endforeach()

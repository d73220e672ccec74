# Without a mistake the file compiles, so each failure is due to its own.
add_library(sound_model OBJECT mistakes.cpp)
target_compile_options(sound_model PRIVATE -O0)
target_link_libraries(sound_model PRIVATE exadevs::core)

function(must_not_compile mistake message)
  add_test(NAME MustNotCompile.${mistake} COMMAND_EXPAND_LISTS
    COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -D${mistake}
      "-I$<JOIN:$<TARGET_PROPERTY:sound_model,INCLUDE_DIRECTORIES>,;-I>"
      ${CMAKE_CURRENT_SOURCE_DIR}/mistakes.cpp)
  set_tests_properties(MustNotCompile.${mistake} PROPERTIES
    PASS_REGULAR_EXPRESSION "error: [^\n]*${message}" ENVIRONMENT LC_ALL=C TIMEOUT 120)
endfunction()

must_not_compile(MISMATCHED_COUPLING "must join ports of the same message type")
must_not_compile(MUTABLE_OUTPUT "declare it as: void output\\(Ports&\\) const")
must_not_compile(DOUBLE_TIME_ADVANCE "time_advance must return a Time")
must_not_compile(SEND_IN_EXTERNAL "(Output<int>::send|Output<int>' as 'this'|call to 'send')")
must_not_compile(MUTABLE_PORTS_IN_EXTERNAL "declare it as: void external\\(const Ports&")
must_not_compile(MUTABLE_TIME_ADVANCE_IN_FINAL_CLASS "declare it as: Time time_advance")
must_not_compile(FIELDS_BY_VALUE "fields\\(\\) must return references")

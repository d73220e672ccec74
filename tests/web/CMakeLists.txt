# The browser is slow and sees the same pages from either build.
if(EXADEVS_SANITIZE)
  return()
endif()

file(GLOB tests CONFIGURE_DEPENDS *_test.mjs)
foreach(test ${tests})
  get_filename_component(name ${test} NAME_WE)
  string(REPLACE _test "" name ${name})
  add_test(NAME web.${name} COMMAND node ${test})
  set_tests_properties(web.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT "${exadevs_test_environment}")
endforeach()

# The program as a machine without Node.js builds it.
add_executable(exadevs_without_pages ${PROJECT_SOURCE_DIR}/cli/exadevs.cpp no_pages.c)
target_compile_options(exadevs_without_pages PRIVATE ${exadevs_quick_build})
target_link_libraries(exadevs_without_pages PRIVATE exadevs::models exadevs::cli)

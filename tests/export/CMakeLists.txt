set(EXADEVS_EXPORT_EFFORT 1 CACHE STRING "Above 1, the test of export compiles many more models")
set(groups Command)

# Compiling the exported models once is enough.
if(NOT EXADEVS_SANITIZE)
  file(GLOB models *.yaml models/* ${PROJECT_SOURCE_DIR}/examples/*.*)
  add_custom_command(OUTPUT exported.cpp
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/combine.py
      $<TARGET_FILE:exadevs> ${CMAKE_CURRENT_BINARY_DIR} ${EXADEVS_EXPORT_EFFORT}
    DEPENDS exadevs combine.py random_models.py ${models})
  add_executable(exported_models exported.cpp)
  set_target_properties(exported_models PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
  target_compile_options(exported_models PRIVATE -O0)
  target_link_libraries(exported_models PRIVATE exadevs::cli)
  exadevs_warnings(exported_models)
  list(APPEND groups SameResults)
endif()

foreach(group ${groups})
  exadevs_python_test(export.${group} export_test.py ${group})
endforeach()

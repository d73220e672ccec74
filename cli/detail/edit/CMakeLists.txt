find_package(PkgConfig REQUIRED)
# A cluster may well lack it, and the engine does not need it.
pkg_check_modules(libevent IMPORTED_TARGET libevent_extra libevent_core)

if(libevent_FOUND)
  add_library(exadevs_edit OBJECT
    access.cpp command.cpp http.cpp model_file.cpp server.cpp session.cpp task.cpp)
  target_link_libraries(exadevs_edit PRIVATE PkgConfig::libevent)
  target_link_libraries(exadevs_cli PRIVATE ${libevent_LINK_LIBRARIES} -pthread)
else()
  message(WARNING "Building without 'exadevs edit', which needs libevent.")
  add_library(exadevs_edit OBJECT absent.cpp)
endif()
target_include_directories(exadevs_edit PRIVATE $<TARGET_PROPERTY:exadevs_cli,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(exadevs_edit PRIVATE exadevs::ddml nlohmann_json::nlohmann_json fmt::fmt)
target_compile_options(exadevs_edit PRIVATE ${exadevs_quick_build})
exadevs_warnings(exadevs_edit)
target_sources(exadevs_cli PRIVATE $<TARGET_OBJECTS:exadevs_edit>)

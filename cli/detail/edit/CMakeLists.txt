find_package(PkgConfig REQUIRED)
# A cluster may well lack it, and the engine does not need it.
pkg_check_modules(httplib IMPORTED_TARGET cpp-httplib)

if(httplib_FOUND)
  add_library(exadevs_edit OBJECT
    access.cpp command.cpp model_file.cpp server.cpp session.cpp task.cpp)
  target_link_libraries(exadevs_edit PRIVATE PkgConfig::httplib)
  target_link_libraries(exadevs_cli PRIVATE ${httplib_LINK_LIBRARIES} -pthread)
else()
  message(WARNING "Building without 'exadevs edit', which needs cpp-httplib.")
  add_library(exadevs_edit OBJECT absent.cpp)
endif()
target_include_directories(exadevs_edit PRIVATE $<TARGET_PROPERTY:exadevs_cli,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(exadevs_edit PRIVATE exadevs::ddml nlohmann_json::nlohmann_json fmt::fmt)
target_compile_options(exadevs_edit PRIVATE -O0)
exadevs_warnings(exadevs_edit)
target_sources(exadevs_cli PRIVATE $<TARGET_OBJECTS:exadevs_edit>)

# Users' own models: --load, exadevs::plugin for their libraries, and the project of `exadevs new`.
include(GNUInstallDirs)
set(generated ${PROJECT_BINARY_DIR}/include/cli)

# A library inlines code from these headers, so it fits only a program built from the same.
set(plugin_sees time text core ddml blocks)
set(headers ${CMAKE_CURRENT_SOURCE_DIR}/plugin.hpp)
foreach(name IN LISTS plugin_sees)
  get_target_property(folder exadevs_${name} EXADEVS_HEADERS)
  file(GLOB_RECURSE found ${folder}/*.hpp)
  list(APPEND headers ${found})
endforeach()
set(fingerprint "")
foreach(header IN LISTS headers)
  file(SHA256 ${header} hash)
  string(SHA256 fingerprint "${fingerprint}${hash}")
endforeach()
string(SUBSTRING ${fingerprint} 0 16 fingerprint)
file(CONFIGURE OUTPUT ${generated}/exadevs/fingerprint.hpp @ONLY CONTENT [[
#pragma once

#define EXADEVS_HEADERS_VERSION "@PROJECT_VERSION@"
#define EXADEVS_FINGERPRINT "@fingerprint@"
]])
if(exadevs_is_top_level)
  install(FILES ${generated}/exadevs/fingerprint.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/exadevs)
endif()

# Headers and flags alone: the program has the code, so there is one copy of each global.
add_library(exadevs_plugin INTERFACE)
exadevs_export(exadevs_plugin)
foreach(name IN LISTS plugin_sees ITEMS cli)
  target_include_directories(exadevs_plugin INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/${name}>)
endforeach()
target_link_libraries(exadevs_plugin INTERFACE Boost::serialization)
target_compile_features(exadevs_plugin INTERFACE cxx_std_20)
set_target_properties(exadevs_plugin PROPERTIES INTERFACE_POSITION_INDEPENDENT_CODE ON)
# A library keeps its own classes and inline functions, rather than binding to the program's
# unoptimised copies, or to another library's of the same name. The last flag is exadevs_tuning's.
target_compile_options(exadevs_plugin INTERFACE
  -fvisibility=hidden -fvisibility-inlines-hidden -fno-plt
  $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
target_link_options(exadevs_plugin INTERFACE -Wl,-Bsymbolic-functions)
# Every other target links to this one. The linker's own error would speak of relocations.
set(type $<TARGET_PROPERTY:TYPE>)
target_compile_definitions(exadevs_time INTERFACE
  $<$<OR:$<STREQUAL:${type},MODULE_LIBRARY>,$<STREQUAL:${type},SHARED_LIBRARY>>:EXADEVS_LINKED_INTO_LIBRARY>)

set_target_properties(exadevs PROPERTIES ENABLE_EXPORTS ON)
# No library needs these, and their many symbols would slow every start.
foreach(name cli ddml gpss)
  target_link_options(exadevs PRIVATE LINKER:--exclude-libs,$<TARGET_FILE_NAME:exadevs_${name}_cold_parts>)
endforeach()

set(project ${CMAKE_CURRENT_SOURCE_DIR}/detail/new/project)
file(GLOB_RECURSE project_files CONFIGURE_DEPENDS ${project}/*)
set(table "")
foreach(file IN LISTS project_files)
  file(READ ${file} text)
  file(RELATIVE_PATH name ${project} ${file})
  string(APPEND table "{\"${name}\", R\"file(${text})file\"},\n")
endforeach()
file(RELATIVE_PATH package ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/exadevs)
file(CONFIGURE OUTPUT ${generated}/project_files.inc @ONLY CONTENT [[
constexpr const char* installed_package = "@package@";
constexpr std::pair<const char*, const char*> files[] = {@table@};
]])
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers} ${project_files})

target_link_libraries(exadevs_cli PRIVATE ${CMAKE_DL_LIBS})

function(exadevs_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${EXADEVS_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 sees overlapping copies in ordinary string concatenation.
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# GCC packs the two words of a Time into a vector, and then stalls on reading back what it stored.
function(exadevs_tuning target)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
endfunction()

# Makes the calling folder the library exadevs::NAME, with its headers under <exadevs/NAME/...>.
# Every library has an include root of its own, so a folder sees only the headers it links to.
function(exadevs_library name)
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/exadevs)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/exadevs/${name} SYMBOLIC)

  add_library(exadevs_${name} ${ARGN})
  add_library(exadevs::${name} ALIAS exadevs_${name})
  target_include_directories(exadevs_${name} PUBLIC $<BUILD_INTERFACE:${root}>)
  target_compile_features(exadevs_${name} PUBLIC cxx_std_20)
  exadevs_warnings(exadevs_${name})
endfunction()

# Adds sources that run once rather than once for each event, and so are compiled for a quick build.
function(exadevs_cold_sources target)
  add_library(${target}_cold OBJECT ${ARGN})
  target_include_directories(${target}_cold PRIVATE $<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target}_cold PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
  get_target_property(libraries ${target} LINK_LIBRARIES)
  target_link_libraries(${target}_cold PRIVATE ${libraries})
  target_compile_options(${target}_cold PRIVATE -O0)
  exadevs_warnings(${target}_cold)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_cold>)
endfunction()

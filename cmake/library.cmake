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
# Each part is a batch of its own.
function(exadevs_cold_part target part)
  add_library(${target}_${part} OBJECT ${ARGN})
  target_include_directories(${target}_${part} PRIVATE $<TARGET_PROPERTY:${target},INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target}_${part} PRIVATE $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
  get_target_property(libraries ${target} LINK_LIBRARIES)
  target_link_libraries(${target}_${part} PRIVATE ${libraries})
  target_compile_options(${target}_${part} PRIVATE ${exadevs_quick_build})
  exadevs_warnings(${target}_${part})
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_${part}>)
endfunction()

function(exadevs_cold_sources target)
  exadevs_cold_part(${target} cold ${ARGN})
endfunction()

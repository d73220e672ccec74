string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" exadevs_is_top_level)

# The cache belongs to the top project. Plain variables stay within this folder.
if(exadevs_is_top_level)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(BUILD_SHARED_LIBS OFF)

# Most of a small file's compile time goes on headers, so files are compiled, and linted, in batches.
# File-local names must therefore differ within a library. Turn it off for quicker edits.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)

find_program(EXADEVS_CCACHE ccache)
if(EXADEVS_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${EXADEVS_CCACHE})
endif()

# The level that compiles soonest, for code whose speed does not matter.
set(exadevs_quick_build -O0)

if(EXADEVS_SANITIZE)
  # Unoptimised code has more loads and stores to instrument.
  set(exadevs_quick_build -Og)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # A check at each use of a pointer doubles the compile time, and AddressSanitizer sees those faults.
  add_compile_options(-fno-sanitize=null,pointer-overflow,object-size,vptr
    $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
endif()

if(EXADEVS_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

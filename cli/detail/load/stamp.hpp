#pragma once

#include "exadevs/fingerprint.hpp"  // CMake writes it.

#include <boost/version.hpp>

#include <version>

// What must be equal in the program and in a library that it loads, as lines of "WHAT: VALUE".

#if defined(_LIBCPP_VERSION)
#define EXADEVS_STANDARD_LIBRARY "libc++"
#elif defined(_GLIBCXX_DEBUG)
#define EXADEVS_STANDARD_LIBRARY "libstdc++ with _GLIBCXX_DEBUG"
#elif !_GLIBCXX_USE_CXX11_ABI
#define EXADEVS_STANDARD_LIBRARY "libstdc++ with _GLIBCXX_USE_CXX11_ABI=0"
#else
#define EXADEVS_STANDARD_LIBRARY "libstdc++"
#endif

// The order of events rests on correctly rounded doubles, in code that a library inlines.
#ifdef __FAST_MATH__
#define EXADEVS_ARITHMETIC "-ffast-math"
#else
#define EXADEVS_ARITHMETIC "IEEE 754"
#endif

#define EXADEVS_STAMP_MARK "\177exadevs stamp 1\n"
// clang-format off
#define EXADEVS_STAMP                                       \
  "version of exadevs: " EXADEVS_HEADERS_VERSION "\n"       \
  "fingerprint of the headers: " EXADEVS_FINGERPRINT "\n"   \
  "C++ library: " EXADEVS_STANDARD_LIBRARY "\n"             \
  "version of Boost: " BOOST_LIB_VERSION "\n"               \
  "arithmetic: " EXADEVS_ARITHMETIC "\n"
// clang-format on

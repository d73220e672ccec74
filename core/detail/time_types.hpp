#pragma once

#include <exadevs/core/time_types.hpp>

/// The time types that the kernel is compiled for.
// clang-format off
#define EXADEVS_FOR_EACH_TIME_TYPE(apply, name) \
  apply(name, ::exadevs::Time)                  \
  apply(name, ::exadevs::Rsfp<>)                \
  apply(name, ::exadevs::Mbfp<>)                \
  apply(name, ::exadevs::SafeFloat<double>)     \
  apply(name, double)
// clang-format on

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a template's name.
#define EXADEVS_INSTANTIATE(name, T) template class name<T>;

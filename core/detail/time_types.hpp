#pragma once

#include <exadevs/core/time_traits.hpp>

/// The time types that the kernel is compiled for.
#define EXADEVS_FOR_EACH_TIME_TYPE(apply, name) apply(name, ::exadevs::Time) apply(name, double)

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a template's name.
#define EXADEVS_INSTANTIATE(name, T) template class name<T>;

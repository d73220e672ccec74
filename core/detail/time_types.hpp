#pragma once

#include <exadevs/core/time_traits.hpp>

/// The time types that the kernel is compiled for.
#define EXADEVS_FOR_EACH_TIME_TYPE(apply) apply(::exadevs::Time) apply(double)

#pragma once

// All that writing a model takes.

#include <exadevs/core/context.hpp>
#include <exadevs/core/coupled.hpp>
#include <exadevs/core/ports.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/time_traits.hpp>
#include <exadevs/time/time.hpp>

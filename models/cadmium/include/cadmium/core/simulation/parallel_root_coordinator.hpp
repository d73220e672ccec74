#pragma once

#include <cadmium/simulation/parallel_root_coordinator.hpp>

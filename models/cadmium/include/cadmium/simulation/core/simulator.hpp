#pragma once

#include <cadmium/simulation/core/coordinator.hpp>

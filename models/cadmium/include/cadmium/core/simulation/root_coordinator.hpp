#pragma once

#include <cadmium/simulation/root_coordinator.hpp>

#pragma once

#include <cadmium/simulation/logger/logger.hpp>

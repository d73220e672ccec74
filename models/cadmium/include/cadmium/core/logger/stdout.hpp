#pragma once

#include <cadmium/simulation/logger/stdout.hpp>

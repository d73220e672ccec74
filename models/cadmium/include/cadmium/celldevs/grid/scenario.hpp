#pragma once

#include <cadmium/modeling/celldevs/grid/scenario.hpp>

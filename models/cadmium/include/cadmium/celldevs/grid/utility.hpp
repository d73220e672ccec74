#pragma once

#include <cadmium/modeling/celldevs/grid/utility.hpp>

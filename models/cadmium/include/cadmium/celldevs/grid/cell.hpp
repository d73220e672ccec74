#pragma once

#include <cadmium/modeling/celldevs/grid/cell.hpp>

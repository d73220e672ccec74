#pragma once

#include <cadmium/modeling/celldevs/core/cell.hpp>

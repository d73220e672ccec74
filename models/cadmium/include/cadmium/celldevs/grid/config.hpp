#pragma once

#include <cadmium/modeling/celldevs/grid/config.hpp>

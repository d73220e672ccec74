#pragma once

#include <cadmium/modeling/celldevs/grid/coupled.hpp>

#pragma once

#include <cadmium/modeling/celldevs/asymm/cell.hpp>

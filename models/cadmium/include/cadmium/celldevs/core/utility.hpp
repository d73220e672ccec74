#pragma once

#include <cadmium/modeling/celldevs/core/utility.hpp>

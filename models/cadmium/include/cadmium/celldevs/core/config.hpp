#pragma once

#include <cadmium/modeling/celldevs/core/config.hpp>

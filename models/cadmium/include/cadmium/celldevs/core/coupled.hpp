#pragma once

#include <cadmium/modeling/celldevs/core/coupled.hpp>

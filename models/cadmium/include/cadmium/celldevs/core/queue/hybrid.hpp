#pragma once

#include <cadmium/modeling/celldevs/core/queue/hybrid.hpp>

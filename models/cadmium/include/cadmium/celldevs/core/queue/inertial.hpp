#pragma once

#include <cadmium/modeling/celldevs/core/queue/inertial.hpp>

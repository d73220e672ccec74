#pragma once

#include <cadmium/modeling/celldevs/core/queue/queue.hpp>

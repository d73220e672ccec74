#pragma once

#include <cadmium/modeling/celldevs/core/queue/transport.hpp>

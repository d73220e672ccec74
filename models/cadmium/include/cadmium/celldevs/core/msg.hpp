#pragma once

#include <cadmium/modeling/celldevs/core/msg.hpp>

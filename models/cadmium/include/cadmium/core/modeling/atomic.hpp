#pragma once

#include <cadmium/modeling/devs/atomic.hpp>

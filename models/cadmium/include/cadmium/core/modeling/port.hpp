#pragma once

#include <cadmium/modeling/devs/port.hpp>

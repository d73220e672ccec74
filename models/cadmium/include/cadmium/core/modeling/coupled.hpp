#pragma once

#include <cadmium/modeling/devs/coupled.hpp>

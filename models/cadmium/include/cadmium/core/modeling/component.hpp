#pragma once

#include <cadmium/modeling/devs/component.hpp>

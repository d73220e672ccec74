#pragma once

#include <cadmium/modeling/celldevs/asymm/coupled.hpp>

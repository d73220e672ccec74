#pragma once

#include <cadmium/modeling/celldevs/asymm/config.hpp>

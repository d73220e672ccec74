#pragma once

#include <cadmium/exception.hpp>

#pragma once

#include <exadevs/ddml/native.hpp>

namespace exadevs::detail {

/// The types, written in C++, that the program offers to model files.
const ddml::Library& library();

}  // namespace exadevs::detail

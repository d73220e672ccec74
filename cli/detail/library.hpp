#pragma once

#include <exadevs/blocks/library.hpp>
#include <exadevs/ddml/detail/native.hpp>

namespace exadevs::detail {

/// The types, written in C++, that the program offers to model files.
const ddml::Library& library();

/// The same in groups: those of the blocks, and one for whatever else there is.
std::vector<blocks::Group> component_types();

}  // namespace exadevs::detail

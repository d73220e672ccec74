#pragma once

#include <exadevs/ddml/ddml.hpp>

namespace exadevs::blocks {

/// The blocks as model files see them, for ddml::load and ddml::check.
ddml::Library library();

}  // namespace exadevs::blocks

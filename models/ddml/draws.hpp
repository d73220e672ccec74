#pragma once

#include <exadevs/ddml/expression.hpp>

namespace exadevs::ddml {

/// The functions that draw from a Distribution.
std::span<const Builtin> draws();

}  // namespace exadevs::ddml

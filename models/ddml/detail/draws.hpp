#pragma once

#include <exadevs/ddml/detail/expression.hpp>

namespace exadevs::ddml {

/// The functions that draw from a Distribution.
std::span<const Builtin> draws();

}  // namespace exadevs::ddml

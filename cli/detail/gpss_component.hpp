#pragma once

#include <exadevs/ddml/detail/native.hpp>

namespace exadevs::detail {

/// The type that makes a GPSS program a component of a model file.
ddml::NativeType gpss_component();

}  // namespace exadevs::detail
